package drm

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/microdisplay/microdisplay/internal/names"
)

// target is a device's path and a connector's name. Either may be empty.
type target struct{ card, connector string }

var (
	cardNumber    = regexp.MustCompile(`^(?:card)?([0-9]+)$`)
	connectorName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9-]*$`)
)

func parseTarget(text string) (target, error) {
	t := target{card: strings.TrimSuffix(text, ":")}
	// The last colon, because the paths under /dev/dri/by-path hold some too.
	colon := strings.LastIndex(text, ":")
	if tail := text[colon+1:]; connectorName.MatchString(tail) && !cardNumber.MatchString(tail) {
		t = target{text[:max(colon, 0)], tail}
	}
	if number := cardNumber.FindStringSubmatch(t.card); number != nil {
		t.card = "/dev/dri/card" + number[1]
	}
	if t.card != "" && !strings.HasPrefix(t.card, "/") {
		return target{}, fmt.Errorf("%q is not [CARD][:CONNECTOR], such as 0, /dev/dri/card1:DPI-1 or :HDMI-A-1", text)
	}
	return t, nil
}

// port is a connector, as far as choosing one goes.
type port struct {
	card, name    string
	connected     bool
	width, height int // of the monitor's preferred mode
}

func (p port) String() string { return p.card + ":" + p.name }

// choosePort returns the index of the named connector, or of the only likely one.
// It never guesses, as the wrong guess takes over the user's own monitor.
func choosePort(ports []port, name string, width, height int) (int, error) {
	if len(ports) == 0 {
		return 0, errors.New("the card has no display connectors")
	}
	left := slices.Clone(ports)
	if name != "" {
		left = slices.DeleteFunc(left, func(p port) bool { return !strings.EqualFold(p.name, name) })
	}
	if len(left) == 0 {
		var valid []string
		for _, p := range ports {
			valid = append(valid, p.name)
		}
		return 0, names.Unknown("connector", name, valid...)
	}
	if name == "" || len(left) > 1 {
		left = slices.DeleteFunc(left, func(p port) bool { return !p.connected })
	}
	if len(left) == 0 {
		return 0, fmt.Errorf("nothing is connected: plug the bridge in, or name one of %v", ports)
	}
	connected := slices.Clone(left)
	if len(left) > 1 {
		left = slices.DeleteFunc(left, func(p port) bool { return p.width != width || p.height != height })
	}
	if len(left) != 1 {
		return 0, fmt.Errorf("several displays are connected: name one of %v", connected)
	}
	return slices.Index(ports, left[0]), nil
}
