package drm

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParseTarget(t *testing.T) {
	const byPath = "/dev/dri/by-path/pci-0000:00:02.0-card"
	for text, want := range map[string]target{
		"":               {},
		":":              {},
		"1":              {"/dev/dri/card1", ""},
		"card1":          {"/dev/dri/card1", ""},
		"card0:DPI-1":    {"/dev/dri/card0", "DPI-1"},
		":HDMI-A-2":      {"", "HDMI-A-2"},
		"HDMI-A-2":       {"", "HDMI-A-2"},
		byPath:           {byPath, ""},
		byPath + ":DP-1": {byPath, "DP-1"},
	} {
		got, err := parseTarget(text)
		require.NoError(t, err)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"0:1", "-1", "first:DP-1", "0:DP 1"} {
		_, err := parseTarget(text)
		assert.ErrorContains(t, err, "is not [CARD][:CONNECTOR]")
	}
}

func TestChoosePort(t *testing.T) {
	laptop, bridge := port{"a", "eDP-1", true, 1920, 1080}, port{"a", "HDMI-A-1", true, 800, 600}
	unplugged := port{card: "a", name: "DP-1"}
	all := []port{laptop, unplugged, bridge}
	for _, c := range []struct {
		ports   []port
		name    string
		width   int
		want    port
		refusal string
	}{
		{ports: all, width: 800, want: bridge},
		{ports: all, name: "dp-1", want: unplugged},
		{ports: all[:2], want: laptop},
		{ports: all, width: 640, refusal: "name one of [a:eDP-1 a:HDMI-A-1]"},
		{ports: all, name: "HDMI-1", refusal: `did you mean "HDMI-A-1"`},
		{ports: all[1:2], refusal: "nothing is connected"},
		{refusal: "no display connectors"},
	} {
		i, err := choosePort(c.ports, c.name, c.width, 600)
		if c.refusal != "" {
			assert.ErrorContains(t, err, c.refusal)
			continue
		}
		require.NoError(t, err)
		assert.Equal(t, c.want, c.ports[i])
	}
}
