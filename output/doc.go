// Package output takes frames out of the program: into files that appear whole
// or not at all, as PNG, Y4M or compressed video, and at a mode's exact rate.
//
// Its sub-package drm scans frames out of a display connector.
package output
