package pipeline_test

import (
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/chip"
	"github.com/microdisplay/microdisplay/frame"
	"github.com/microdisplay/microdisplay/internal/number"
	"github.com/microdisplay/microdisplay/internal/testkit"
	"github.com/microdisplay/microdisplay/panel"
	"github.com/microdisplay/microdisplay/pipeline"
	"github.com/microdisplay/microdisplay/wire"
)

// ruler has its column in red and its row in green.
func ruler(width, height int) *frame.Frame {
	return testkit.Paint(width, height, func(x, y int) [3]byte { return [3]byte{byte(x), byte(y), 255} })
}

// litArea returns the smallest rectangle around the pixels with any blue.
func litArea(array *frame.Frame) (area image.Rectangle) {
	for y := range array.Height {
		for x := range array.Width {
			if array.Codes(x, y)[2] != 0 {
				area = area.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return area
}

func TestPicturesLandWhereTheDatasheetsPutThem(t *testing.T) {
	for _, c := range []struct {
		panel, mode string
		want        image.Rectangle
	}{
		{"svga050-color", "svga60", image.Rect(2, 2, 802, 602)},
		{"svga050-color", "pal", image.Rect(82, 62, 722, 542)},
		{"svga050-color", "ntsc", image.Rect(82, 62, 722, 542)},
		{"svga050-color", "170m-2", image.Rect(2, 2, 802, 602)},
		{"sxga060-color", "pal", image.Rect(282, 226, 1002, 802)},
		{"emagin-sxga-color", "sxga60", image.Rect(6, 6, 1286, 1030)},
		{"emagin-sxga-color", "hd720", image.Rect(6, 0x9E, 1286, 1036-0x9E)},
		{"emagin-sxga-color", "dvga-interlaced", image.Rect(6, 0x26, 1286, 1036-0x26)},
	} {
		config := plain(c.panel)
		config.Mode = c.mode
		require.Equal(t, c.want, litArea(&render(t, config, grey(255)).Array), "%s %s", c.panel, c.mode)
	}
}

// vga60 has 96 clocks of sync and 48 of back porch, and 2 and 33 lines.
func TestBlankCountsAndOffsetsMoveThePicture(t *testing.T) {
	type values = map[string]int
	for name, c := range map[string]struct {
		mode string
		set  values
		want [2]uint16 // the column and row of the source at the window's (10, 10)
	}{
		"DE comes later than the counts": {"vga60", values{"H_BLANK": 144, "V_BLANK": 35}, [2]uint16{10, 10}},
		"the counts come later than DE":  {"vga60", values{"H_BLANK": 147, "V_BLANK": 37}, [2]uint16{13, 12}},
		"without DE, exact":              {"vga60", values{"SYNC_MODE": 3, "H_BLANK": 144, "V_BLANK": 35}, [2]uint16{10, 10}},
		"without DE, too small":          {"vga60", values{"SYNC_MODE": 3, "H_BLANK": 140, "V_BLANK": 32}, [2]uint16{6, 7}},
		"the wrong polarity":             {"vga60", values{"SYNC_MODE": 3, "H_POLARITY": 0, "V_POLARITY": 0, "H_BLANK": 48, "V_BLANK": 31}, [2]uint16{10, 8}},
		"the odd field a line later":     {"ntsc-square", values{"FIELD_OFFSET": 1}, [2]uint16{10, 8}},
		"the odd field a line earlier":   {"ntsc-square", values{"FIELD_OFFSET": 3}, [2]uint16{10, 12}},
		"pseudo-interlaced":              {"ntsc-square", values{"SCAN_MODE": 3}, [2]uint16{10, 11}},
	} {
		config := plain("svga050-color")
		config.Mode, config.Bus = c.mode, wire.RGB24
		for field, value := range c.set {
			config.Set = append(config.Set, set(field, value)...)
		}
		codes := render(t, config, ruler(640, 480)).Array.Codes(82+10, 62+10)
		require.Equal(t, c.want, [2]uint16{codes[0] / 2, codes[1] / 2}, name)
	}
}

func TestSAVOffsetMovesTheStartOfTheLine(t *testing.T) {
	whiteFrom100 := testkit.Paint(640, 480, func(x, _ int) [3]byte {
		level := byte(255 * number.Flag(x >= 100))
		return [3]byte{level, level, level}
	})
	for value, want := range []int{101, 100, 99, 98} {
		config := plain("svga050-color")
		config.Mode, config.Set = "ntsc-square", set("SAV_OFFSET", value)
		require.Equal(t, 82+want, litArea(&render(t, config, whiteFrom100).Array).Min.X)
	}
}

func TestFieldsCanBeSwapped(t *testing.T) {
	for _, c := range []struct {
		panel, mode, field string
		top                int
	}{{"sxga060-color", "ntsc-square", "FIELD_SWAP", 274}, {"emagin-sxga-color", "dvga-interlaced", "SET_FIELD", 38}} {
		config := plain(c.panel)
		config.Mode, config.Bus, config.Set = c.mode, wire.RGB24, set(c.field, 1)
		require.Equal(t, 1, levelAt(&render(t, config, ruler(640, 480)).Array, c.top), c.panel)
	}
}

func TestRegistersThatDarkenLeaveNoLight(t *testing.T) {
	for name, darken := range map[string][]pipeline.Assignment{
		"svga050-green":        append(set("VCOM", 0x20), set("DISPOFF", 1)...), // at this Vcom even black glows
		"sxga060-color":        set("ALL_PD", 1),
		"emagin-sxga-color":    set("SRESET", 1),
		"emagin-sxga120-green": set("FAULTCTL", 0xA0),
	} {
		light := render(t, pipeline.Config{Panel: name, Fit: "stretch", Set: darken}, grey(255)).Light.Bytes()
		sameBytes(t, make([]byte, len(light)), light, name)
	}
}

func patternOf(t *testing.T, name, pattern string, extra ...pipeline.Assignment) *frame.Frame {
	t.Helper()
	c := plain(name)
	c.TestPattern, c.Set, c.Brightness = pattern, extra, new(uint8(10)) // patterns skip enhancement
	return &render(t, c, grey(200)).Array
}

func TestSVGA050Patterns(t *testing.T) {
	const on = 510
	bars, steps, tiles := patternOf(t, "svga050-color", "bars"), patternOf(t, "svga050-color", "grey"), patternOf(t, "svga050-color", "tiles")
	for i, want := range []pixel{{0, 0, 0}, {0, 0, on}, {0, on, 0}, {0, on, on}, {on, 0, 0}, {on, 0, on}, {on, on, 0}, {on, on, on}} {
		require.Equal(t, want, bars.Codes(2+100*i, 300))
		require.Equal(t, want, bars.Codes(2+100*i+99, 300))
	}
	for i := range 16 {
		require.EqualValues(t, 2*17*i, steps.Codes(2+50*i, 300)[0])
	}
	require.Equal(t, tiles.Codes(2, 2), tiles.Codes(51, 51))
	require.NotEqual(t, tiles.Codes(51, 51), tiles.Codes(52, 51))

	lines := patternOf(t, "svga050-color", "columns", set("LINE_COLOUR", 0x14)...)
	for x, want := range []pixel{{on, 0, 0}, {on, 0, 0}, {0, 0, on}, {0, 0, on}, {0, 0, on}, {on, 0, 0}} {
		require.Equal(t, want, lines.Codes(2+x, 300), "red lines of 2 on blue spaces of 3")
	}
}

func TestEveryPatternIsADifferentPictureAndNotTheInput(t *testing.T) {
	for _, name := range onePanelOfEachChip {
		p, err := panel.Lookup(name)
		require.NoError(t, err)
		seen := map[string]string{string(patternOf(t, name, "").Bytes()): "the input"}
		for _, pattern := range p.Chip.Patterns {
			var extra []pipeline.Assignment
			if pattern == "adjustable" {
				extra = set("PATTERN_GREEN", 600)
			}
			picture := string(patternOf(t, name, pattern, extra...).Bytes())
			require.Empty(t, seen[picture], "%s: %s", name, pattern)
			seen[picture] = pattern
		}
	}
}

func TestTheBIPinShowsAPatternOnTheWholeArrayEvenWithTheDisplayOff(t *testing.T) {
	c := plain("emagin-sxga120-green")
	c.Registers, c.BurnIn = chip.Sequence{{Register: 0x16, Value: 7}}, true
	array := &render(t, c, grey(0)).Array
	require.Equal(t, image.Rect(0, 0, 1292, 1036), litArea(array))
	require.Equal(t, pixel{7, 7, 7}, array.Codes(0, 0))
}
