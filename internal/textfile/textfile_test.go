package textfile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEncodingsAndLineEnds(t *testing.T) {
	for _, raw := range []string{"1\n2", "\xEF\xBB\xBF1\r\n2", "1\r2", "\xFF\xFE1\x00\n\x002\x00", "\xFE\xFF\x001\x00\n\x002", "1\x00\n\x002\x00"} {
		text, err := Read(strings.NewReader(raw))
		require.NoError(t, err)
		assert.Equal(t, "1\n2", text, "%q", raw)
	}
}

func TestRefusals(t *testing.T) {
	_, err := Read(strings.NewReader(strings.Repeat("1", MaxSize+1)))
	require.ErrorContains(t, err, "4 MiB")
	_, err = Read(strings.NewReader("\x89PNG\r\n\x1a\n\x00\x00"))
	require.ErrorContains(t, err, "not a text file")
}
