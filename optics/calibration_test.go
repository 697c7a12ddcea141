package optics_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/optics"
)

const calibrationFixture = "testdata/calibration-v1.toml"

func uncalibrated() optics.Emitter {
	straight, _ := optics.NewCurve(optics.Point{}, optics.Point{X: 1023, Y: 1})
	return optics.Emitter{
		MaxCode: 1023, Response: straight, Rated: 100, RatedDrive: 1, White: optics.Chromaticity{X: 0.33, Y: 0.33},
		Primaries: &[3]optics.Chromaticity{{X: 0.64, Y: 0.33}, {X: 0.3, Y: 0.6}, {X: 0.15, Y: 0.06}},
	}
}

func calibrated(e optics.Emitter, text string) (optics.Emitter, error) {
	c, err := optics.ParseCalibration(strings.NewReader(text))
	if err != nil {
		return e, err
	}
	return c.Apply(e)
}

func ExampleCalibration_Apply() {
	measured := optics.Calibration{Response: []optics.Point{{X: 600, Y: 0}, {X: 800, Y: 30}, {X: 1023, Y: 120}}}
	e, _ := measured.Apply(optics.Emitter{MaxCode: 1023})
	fmt.Println(e.Light(500), e.Light(800), e.Light(1023))
	// Output: 0 0.25 1
}

func TestAVersionOneCalibrationSetsTheLight(t *testing.T) {
	c, err := optics.LoadCalibration(calibrationFixture)
	require.NoError(t, err)
	original := uncalibrated()
	e, err := c.Apply(original)
	require.NoError(t, err)
	assert.Equal(t, uncalibrated().Primaries, original.Primaries, "the catalogue's data is shared")

	level := e.Level(1, optics.RoomTemperature)
	grey, blue := e.Emit([3]uint16{760, 760, 760}, level), e.Emit([3]uint16{0, 0, 1023}, level).Chromaticity()
	assert.InDeltaSlice(t, []float64{18, 0.31, 0.34, 0.15, 0.13},
		[]float64{grey.Y, grey.Chromaticity().X, grey.Chromaticity().Y, blue.X, blue.Y}, 1e-9)

	var written strings.Builder
	require.NoError(t, c.Write(&written))
	fixture, err := os.ReadFile(calibrationFixture)
	require.NoError(t, err)
	assert.Equal(t, strings.ReplaceAll(string(fixture), "\r", ""), written.String())
}

func TestACalibrationReplacesOnlyWhatItHolds(t *testing.T) {
	want := uncalibrated()
	want.Primaries[1] = optics.Chromaticity{X: 0.25, Y: 0.65}
	got, err := calibrated(uncalibrated(), "\ufeffversion = 1\r\ngreen = [0.25, 0.65]\r\n")
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

func TestCalibratedLightDiesAwayBelowTheFirstPoint(t *testing.T) {
	e, err := calibrated(uncalibrated(), "version = 1\nresponse = [[660, 1], [700, 2], [1023, 100]]")
	require.NoError(t, err)
	assert.InDeltaSlice(t, []float64{0, 0.0025, 0.005, 0.01}, []float64{e.Light(0), e.Light(580), e.Light(620), e.Light(660)}, 1e-12)
}

func TestACalibrationsDescriptionStaysText(t *testing.T) {
	want := &optics.Calibration{Description: "a'\"\nluminance = 5\n"}
	var written strings.Builder
	require.NoError(t, want.Write(&written))
	got, err := optics.ParseCalibration(strings.NewReader(written.String()))
	require.NoError(t, err)
	assert.Equal(t, want, got)
}

func TestBadCalibrationsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"luminence = 5":                    `did you mean "luminance"`,
		"luminance = '5'":                  "write it as a number",
		"luminance = 0":                    "above 0",
		"luminance = nan":                  "outside 0–1000000",
		"luminance = 1,5":                  "line 2",
		"white = [0,31, 0,33]":             "write it as [x, y]",
		"white = [0.3, 0]":                 "no colour",
		"white = [0.1, 0.8]":               "cannot mix",
		"red = [0.3, 0.6]":                 "cannot mix",
		"response = []":                    "write it as [[code, light]",
		"response = [[0, 0], 5]":           "point 2 is 5",
		"response = [[1023, 1]]":           "at least two",
		"response = [[9, 0], [9, 1]]":      "each code once",
		"response = [[0, 2], [1023, 1]]":   "falls from 2",
		"response = [[0, 0], [1023, 0]]":   "must rise",
		"response = [[0, 0], [511, 1]]":    "ends at code 511",
		"response = [[0, 0], [4095, 1]]":   "outside 0–1023",
		"response = [[0, 0], [1023, inf]]": "outside 0–1000000",
	} {
		_, err := calibrated(uncalibrated(), "version = 1\n"+text)
		assert.ErrorContains(t, err, want, text)
	}
	_, err := calibrated(uncalibrated(), "luminance = 5")
	assert.ErrorContains(t, err, "no version")
	_, err = calibrated(uncalibrated(), "version = 2\nnew = 1")
	assert.ErrorContains(t, err, "is version 2")
	_, err = calibrated(optics.Emitter{}, "version = 1\nred = [0.6, 0.3]")
	assert.ErrorContains(t, err, "monochrome")
}
