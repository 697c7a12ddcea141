// Package tables names the types that the generated declarations mention. Their layouts are in package kernel.
package tables

// Table30 stands for kernel.Table30.
type Table30 struct{}

// LightTable stands for kernel.LightTable.
type LightTable struct{}

// Table8 stands for kernel.Table8.
type Table8 struct{}
