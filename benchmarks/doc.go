// Package benchmarks measures the pipeline, alone and beside its peers. The output suits benchstat:
//
//	go test -run '^$' -bench . -count 10 ./benchmarks
//
// The build tag "peers" adds libyuv, ffmpeg and the limit of the memory system. It
// needs a C compiler, libyuv-dev and ffmpeg. docs/performance.md gives the method.
package benchmarks
