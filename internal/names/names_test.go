package names

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCaseIsIgnoredAndTyposGetTheNearestName(t *testing.T) {
	got, err := Parse("mode", "PAL", "ntsc", "pal")
	require.NoError(t, err)
	assert.Equal(t, "pal", got)

	_, err = Parse("mode", "ntcs", "pal", "ntsc")
	assert.EqualError(t, err, `unknown mode "ntcs": did you mean "ntsc"? (one of pal, ntsc)`)
}
