package screen

import (
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTargets(t *testing.T) {
	for text, want := range map[string]target{
		"":                {},
		"2":               {number: 2},
		"@10,20,800x600":  {region: image.Rect(10, 20, 810, 620)},
		"1@0, 0, 640X480": {number: 1, region: image.Rect(0, 0, 640, 480)},
	} {
		got, err := parseTarget(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"left", "-1", "@", "@1,2", "@1,2,3", "@-5,0,10x10", "0@1,2,3x4x5", "@0,0,99999999999999999999x1"} {
		_, err := parseTarget(text)
		assert.ErrorContains(t, err, "screen:[N][@X,Y,WxH]", text)
	}
	_, err := parseTarget("@0,0,0x10")
	assert.EqualError(t, err, "a region of 0x10 has no pixels")
}
