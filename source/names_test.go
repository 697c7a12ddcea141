package source_test

import (
	"fmt"
	"image/color"
	"io/fs"
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/source"
)

func TestOddNamesAreReadByContent(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows forbids these names")
	}
	picture, clip := encodePNG(t, strip(color.NRGBA{1, 2, 3, 255})), contents(t, encode(t, "clip.mp4", testCard))
	t.Chdir(t.TempDir())
	for _, name := range []string{"-i é's $HOME %d [1].JPG", "concat:a|b.png", "pattern:bars"} {
		require.NoError(t, os.WriteFile(name, picture, 0o600))
		assert.Equal(t, []byte{1, 2, 3, 255}, read(t, name, source.Options{}).want(t, 1).Bytes(), name)
		require.NoError(t, os.WriteFile(name, clip, 0o600))
		read(t, name, source.Options{}).want(t, 6)
	}
}

func TestSequencesAreInNumericOrder(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Mkdir("take [2]", 0o700))
	for n := byte(1); n <= 12; n++ {
		for _, name := range []string{"frame%d.png", "take [2]/shot%03d.png"} {
			require.NoError(t, os.WriteFile(fmt.Sprintf(name, n), encodePNG(t, strip(color.NRGBA{n, 0, 0, 255})), 0o600))
		}
	}
	for _, name := range []string{"frame*.png", "frame%d.png", "*.png", "take [2]/shot%03d.png", "take [2]/*", "t*/shot0??.png"} {
		r := read(t, name, source.Options{Rate: frame.NewRate(10, 1)})
		assert.Equal(t, 100*time.Millisecond, r.want(t, 12).Duration)
		assert.Len(t, r.info.Files, 12)
		for i, f := range r.frames {
			assert.EqualValues(t, i+1, f.Bytes()[0], name)
		}
	}

	require.NoError(t, os.Remove("frame4.png"))
	require.NoError(t, os.WriteFile("frame7.png", nil, 0o600))
	r := read(t, "frame%d.png", source.Options{})
	assert.Contains(t, r.notices, "jump from 3 to 5")
	assert.Len(t, r.frames, 5)
	assert.EqualError(t, r.err, "frame7.png: it is empty")
}

func TestNamesThatAreRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("design.png", []byte(`<svg xmlns="x"/>`), 0o600))
	for name, message := range map[string]string{
		"":             "name is empty",
		".":            "it is a folder",
		"*.jpg":        "no file matches",
		"pattern:barz": "bars",
		"screen:":      "-tags screen",
		"example://a":  "addresses are not read",
		"design.png":   "SVG or other XML is not read: export the design as PNG",
	} {
		assert.ErrorContains(t, read(t, name, source.Options{}).err, message)
	}
	assert.ErrorIs(t, read(t, "absent.png", source.Options{}).err, fs.ErrNotExist)
}

func TestPatterns(t *testing.T) {
	opts := source.Options{PatternWidth: 256, PatternHeight: 96}
	bars := read(t, "pattern:bars", opts).want(t, 1)
	for i, want := range [][]byte{{255, 255, 255}, {255, 255, 0}, {0, 255, 255}, {0, 255, 0}, {255, 0, 255}, {255, 0, 0}, {0, 0, 255}, {0, 0, 0}} {
		assert.Equal(t, want, bars.Row(0, 0)[3*32*i:][:3])
	}
	ramp := read(t, "pattern:ramp", opts).want(t, 1)
	for x := range 256 {
		assert.EqualValues(t, x, ramp.Row(0, 0)[3*x])
	}
	assert.Equal(t, []byte{255, 255, 255, 255, 0, 0}, read(t, "pattern:GRID", opts).want(t, 1).Row(0, 1)[:6], "border, then red corner")
}
