package optics

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/microdisplay/microdisplay/internal/names"
	"github.com/microdisplay/microdisplay/internal/textfile"
)

const calibrationVersion = 1

// LoadCalibration reads a calibration file.
func LoadCalibration(path string) (*Calibration, error) { return textfile.Load(path, ParseCalibration) }

// ParseCalibration reads the TOML that Write writes.
func ParseCalibration(r io.Reader) (*Calibration, error) {
	text, err := textfile.Read(r)
	if err != nil {
		return nil, err
	}
	var values map[string]any
	if err := toml.Unmarshal([]byte(text), &values); err != nil {
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := syntax.Position()
			err = fmt.Errorf("line %d: %w", line, err)
		}
		return nil, fmt.Errorf("%w (a calibration file is TOML; `framegen lut --readings FILE --save-calibration OUT` makes one)", err)
	}
	switch version, ok := values["version"]; {
	case !ok:
		return nil, fmt.Errorf("the calibration has no version: begin it with the line version = %d", calibrationVersion)
	case version != int64(calibrationVersion):
		return nil, fmt.Errorf("the calibration is version %#v, but this release reads version %d", version, calibrationVersion)
	}
	c := new(Calibration)
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if err := c.set(key, values[key]); err != nil {
			return nil, err
		}
	}
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Calibration) set(key string, value any) error {
	ok, form := true, ""
	switch key {
	case "version":
	case "description":
		c.Description, ok = value.(string)
		form = `"text in quotes"`
	case "luminance":
		c.Luminance, ok = asNumber(value)
		ok, form = ok && c.Luminance != 0, "a number of cd/m² above 0"
	case "white", "red", "green", "blue":
		var p Point
		p, ok = asPoint(value)
		form = "[x, y]"
		if i := slices.Index(primaryNames[:], key); i >= 0 {
			c.Primaries[i] = &Chromaticity{p.X, p.Y}
		} else {
			c.White = &Chromaticity{p.X, p.Y}
		}
	case "response":
		items, _ := value.([]any)
		ok, form = len(items) > 0, "[[code, light], [code, light], ...]"
		for i, item := range items {
			p, isPoint := asPoint(item)
			if !isPoint {
				return fmt.Errorf("response point %d is %.60s: write it as [code, light]", i+1, fmt.Sprint(item))
			}
			c.Response = append(c.Response, p)
		}
	default:
		return names.Unknown("calibration key", key, "version", "description", "luminance", "white", "red", "green", "blue", "response")
	}
	if !ok {
		return fmt.Errorf("%s is %.60s: write it as %s", key, fmt.Sprint(value), form)
	}
	return nil
}

func asNumber(value any) (float64, bool) {
	if whole, ok := value.(int64); ok {
		return float64(whole), true
	}
	number, ok := value.(float64)
	return number, ok
}

func asPoint(value any) (Point, bool) {
	pair, _ := value.([]any)
	if len(pair) != 2 {
		return Point{}, false
	}
	x, okX := asNumber(pair[0])
	y, okY := asNumber(pair[1])
	return Point{x, y}, okX && okY
}

// Write writes the calibration as versioned TOML, laid out for editing by hand.
func (c *Calibration) Write(w io.Writer) error {
	if err := c.Validate(); err != nil {
		return err
	}
	head, err := toml.Marshal(struct {
		Version     int     `toml:"version"`
		Description string  `toml:"description,omitempty"`
		Luminance   float64 `toml:"luminance,omitempty"`
	}{calibrationVersion, strings.ToValidUTF8(c.Description, "\uFFFD"), c.Luminance})
	if err != nil {
		return err
	}
	var text strings.Builder
	text.Write(head)
	pair := func(x, y float64) string {
		return "[" + strconv.FormatFloat(x, 'f', -1, 64) + ", " + strconv.FormatFloat(y, 'f', -1, 64) + "]"
	}
	if c.White != nil {
		fmt.Fprintf(&text, "white = %s\n", pair(c.White.X, c.White.Y))
	}
	for i, primary := range c.Primaries {
		if primary != nil {
			fmt.Fprintf(&text, "%s = %s\n", primaryNames[i], pair(primary.X, primary.Y))
		}
	}
	if c.Response != nil {
		text.WriteString("\n# [DAC code, light]\nresponse = [\n")
		for _, p := range c.Response {
			fmt.Fprintf(&text, "  %s,\n", pair(p.X, p.Y))
		}
		text.WriteString("]\n")
	}
	_, err = io.WriteString(w, text.String())
	return err
}
