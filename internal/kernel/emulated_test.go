//go:build heavy && linux

package kernel

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/microdisplay/microdisplay/internal/testkit"
)

// The generator gives out registers that only AVX-512 has, without a word, once a
// kernel needs more than 16. A CPU that has AVX-512 would never notice.
func TestHeavyAVX2KernelsRunOnHaswell(t *testing.T) {
	testkit.Need(t, "qemu-x86_64")
	t.Setenv("GOARCH", "amd64")
	t.Setenv("CGO_ENABLED", "0")
	harness := filepath.Join(t.TempDir(), "harness")
	testkit.Run(t, nil, "go", "test", "-c", "-o", harness, ".")

	report := string(testkit.Run(t, nil, "qemu-x86_64", "-cpu", "Haswell", harness,
		"-test.v", "-test.run", "TestEveryKernelEqualsThePortableOne/avx"))
	for name := range calls {
		assert.Contains(t, report, "--- PASS: TestEveryKernelEqualsThePortableOne/avx2/"+name+" ")
	}
	assert.Contains(t, report, "--- SKIP: TestEveryKernelEqualsThePortableOne/avx512")
}
