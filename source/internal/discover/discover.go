// Package discover asks pion/mediadevices which devices there are now.
package discover

import (
	"cmp"
	"slices"
	"sync"

	"github.com/pion/mediadevices/pkg/driver"
)

// registry guards pion's one list of drivers, which each search rewrites.
var registry sync.Mutex

// Drivers runs a driver package's search and returns what it finds, the default
// device first. The drivers are new, and belong to the caller alone.
func Drivers(kind driver.DeviceType, search func()) []driver.Driver {
	registry.Lock()
	defer registry.Unlock()
	manager, ofKind := driver.GetManager(), driver.FilterDeviceType(kind)
	for _, stale := range manager.Query(ofKind) {
		manager.Delete(stale.ID())
	}
	search()
	found := manager.Query(ofKind)
	slices.SortFunc(found, func(a, b driver.Driver) int {
		x, y := a.Info(), b.Info()
		return cmp.Or(cmp.Compare(y.Priority, x.Priority), cmp.Compare(len(x.Label), len(y.Label)), cmp.Compare(x.Label, y.Label))
	})
	return found
}
