// Package memory allocates the large buffers of frames. On small pages, the faults
// of touching them for the first time are most of the wait for a first frame.
package memory
