package number

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSpellings(t *testing.T) {
	for text, want := range map[string]int{"60": 60, "060": 60, "0x3C": 60, "3Ch": 60, "3CH": 60, "-0x10": -16, "  +7": 7} {
		got, err := Int(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "3C", "--1", "0x", "h", "1.5", "99999999999"} {
		_, err := Int(text)
		require.Error(t, err, text)
	}
	_, err := Float("NaN")
	require.Error(t, err)
}
