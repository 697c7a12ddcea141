// Package names matches what a user typed against a list of valid names.
package names

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxListed keeps an error to a line or two.
const maxListed = 20

// Parse returns the valid name that equals name, ignoring case.
// kind says what is being named, such as "bus".
func Parse[T ~string](kind, name string, valid ...T) (T, error) {
	for _, v := range valid {
		if strings.EqualFold(string(v), name) {
			return v, nil
		}
	}
	return "", Unknown(kind, name, valid...)
}

// Choose is Parse for a setting whose first valid name is its default.
func Choose[T ~string](kind string, name T, valid ...T) (T, error) {
	if name == "" {
		return valid[0], nil
	}
	return Parse(kind, string(name), valid...)
}

// Unknown returns an error that offers the nearest valid name.
func Unknown[T ~string](kind, name string, valid ...T) error {
	nearest, best := T(""), -1
	for _, v := range valid {
		d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(string(v)))
		if best < 0 || d < best {
			nearest, best = v, d
		}
	}
	if len(valid) > maxListed {
		return fmt.Errorf("unknown %s %q: did you mean %q?", kind, name, nearest)
	}
	return fmt.Errorf("unknown %s %q: did you mean %q? (one of %s)", kind, name, nearest, Join(valid))
}

// Join lists names with commas.
func Join[T ~string](valid []T) string {
	return strings.Join(Strings(valid), ", ")
}

// Strings converts typed names to plain ones.
func Strings[T ~string](valid []T) []string {
	plain := make([]string, len(valid))
	for i, v := range valid {
		plain[i] = string(v)
	}
	return plain
}
