package timing

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParseModeTakesWhatToolsPrint(t *testing.T) {
	want := lookup(t, "sxga60")
	want.Name = "custom"
	for _, text := range []string{
		exampleModeline,
		`Modeline "1280x1024 at 60"  108.00  1280 1328 1440 1688  1024 1025 1028 1066 +HSync +VSync` + "\r\n",
		`"sxga" 108.000 1280 1328 1440 1688 1024 1025 1028 1066 +vsync +hsync`,
		"\tModeLine\t“sxga”\u00a0" + exampleModeline,
	} {
		got, err := ParseMode(text)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestInterlacedModelinesCountBothFields(t *testing.T) {
	// CTA-861's 480i, as Linux lists it without pixel repetition.
	assert.Equal(t, "13.5 720 739 801 858 480 488 494 525 -hsync -vsync interlace", lookup(t, "ntsc").Modeline())
}

func TestModelinesReadBack(t *testing.T) {
	for _, m := range wireModes() {
		got, err := ParseMode(m.Modeline())
		require.NoError(t, err)
		m.Name, m.PixelAspect = "custom", 0
		assert.Equal(t, m, got)
	}
}

func TestParseModeRefuses(t *testing.T) {
	for _, c := range [][3]string{
		{exampleModeline, "", "nine numbers"},
		{"108", "108000000", "number of MHz"},
		{"108", "108,5", "number of MHz"},
		{"108", "NaN", "number of MHz"},
		{"108", "0", "number of MHz"},
		{"1328 1440 1688", "48 112 248", "not lengths"},
		{"1440", "1328", "must rise"},
		{"1066", "1027", "vertical numbers 1024 1025 1028 1027 must rise"},
		{"1688", "65536", "from 1 to 32767"},
		{"1280", "-1280", `"-1280"`},
		{"1280 1328 1440 1688", "20000 20001 20002 20003", "over the limit"},
		{" +vsync", "", "add +vsync or -vsync"},
		{"+vsync", "+vsync -vsync", "vsync is given twice"},
		{"+vsync", "+vsync doublescan", `unknown flag "doublescan"`},
		{"+vsync", "+vsync interlace", "two equal fields"},
	} {
		_, err := ParseMode(strings.Replace(exampleModeline, c[0], c[1], 1))
		assert.ErrorContains(t, err, c[2])
	}
}

func TestValidateCatchesAPorchUsedUpByWidening(t *testing.T) {
	m, err := ParseMode("90 1280 1328 1440 1450 1024 1025 1028 1066 +hsync +vsync")
	require.NoError(t, err)
	assert.ErrorContains(t, m.Widened(1292).Validate(), "porches are 48 and -2")
}

func FuzzParseMode(f *testing.F) {
	for _, m := range standard {
		f.Add(m.Modeline())
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := ParseMode(text)
		if err != nil {
			return
		}
		again, err := ParseMode(m.Modeline())
		require.NoError(t, err)
		assert.Equal(t, m, again)
		assert.Positive(t, m.FieldRate())
	})
}
