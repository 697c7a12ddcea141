// Command gen writes the amd64 assembly of package kernel. Run it with `make generate`.
//
// Operands are in Go's order: sources first, destination last.
package main

import . "github.com/mmcloughlin/avo/build"

func main() {
	ConstraintExpr("!purego")
	// Only the names matter, so the generator need not load the package that it writes.
	Package("github.com/microdisplay/microdisplay/internal/kernel/gen/tables")

	split2()
	split3()
	split4()
	merge2()
	merge3()
	toRGB444()
	toRGB422()
	mix()
	resample()
	lookup8AVX2()
	lookup30AVX2()
	uyvyTo30AVX2()
	grayDecode()
	lightAVX2()
	lookup8AVX512()
	lookup30AVX512()
	uyvyTo30AVX512()
	lightAVX512()
	Generate()
}
