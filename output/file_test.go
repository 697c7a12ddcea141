package output_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/output"
)

func create(t *testing.T, path string, stdout io.Writer, frames ...string) *output.File {
	t.Helper()
	f, err := output.Create(path, stdout, nil)
	require.NoError(t, err)
	t.Cleanup(f.Discard)
	for _, frame := range frames {
		_, err := f.Write([]byte(frame))
		require.NoError(t, err)
	}
	return f
}

// assertOnlyFile checks a file's contents, and that nothing is left beside it.
func assertOnlyFile(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, want, string(got))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

func TestAFileAppearsOnlyOnClose(t *testing.T) {
	path := filepath.Join(t.TempDir(), "-a b é.bin")
	f := create(t, path, nil, "one", "two")
	assert.NoFileExists(t, path)
	require.NoError(t, f.Close())
	require.NoError(t, f.Close())
	f.Discard()
	assertOnlyFile(t, path, "onetwo")
	_, err := f.Write([]byte("three"))
	assert.ErrorIs(t, err, os.ErrClosed)
}

func TestDiscardLeavesTheOlderFile(t *testing.T) {
	path := testkit.File(t, "out.bin", "older")
	f := create(t, path, nil, "newer")
	f.Discard()
	require.NoError(t, f.Close())
	assertOnlyFile(t, path, "older")
}

func TestAnotherProgramCanFillThePath(t *testing.T) {
	path := testkit.File(t, "out.mp4", "older")
	f := create(t, path, nil)
	require.NoError(t, os.WriteFile(f.Path(), []byte("video"), 0o600))
	require.NoError(t, f.Close())
	assertOnlyFile(t, path, "video")
}

func TestDashIsStandardOutput(t *testing.T) {
	var stdout bytes.Buffer
	f := create(t, "-", &stdout, "one", "two")
	require.NoError(t, f.Close())
	assert.Equal(t, "onetwo", stdout.String())
	assert.Empty(t, f.Path())
}

func TestRefusedDestinations(t *testing.T) {
	input := testkit.File(t, "in.y4m", "precious")
	folder := filepath.Dir(input)
	hardLink := filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.Link(input, hardLink))
	for path, want := range map[string]string{
		"":                      "the name is empty",
		folder:                  "it is a folder",
		folder + "/new/":        "it is a folder",
		folder + "/missing/out": "missing is missing",
		input:                   "the same file as the input",
		folder + "/./in.y4m":    "the same file as the input",
		hardLink:                "the same file as the input",
	} {
		_, err := output.Create(path, nil, []string{"pattern:bars", input})
		assert.ErrorContains(t, err, want, path)
	}
	appending, err := os.OpenFile(input, os.O_WRONLY|os.O_APPEND, 0)
	require.NoError(t, err)
	defer appending.Close()
	_, err = output.Create("-", appending, []string{input})
	assert.ErrorContains(t, err, "the same file as the input")
	assertOnlyFile(t, input, "precious")
}

func TestAFailedRenameLeavesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	f := create(t, path, nil, "frame")
	require.NoError(t, os.Mkdir(path, 0o700))
	err := f.Close()
	require.Error(t, err)
	assert.NotContains(t, err.Error(), ".part")
	assert.NoFileExists(t, f.Path())
}
