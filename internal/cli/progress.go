package cli

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// longJob is how long a run goes before it gets a progress bar.
const longJob = 500 * time.Millisecond

// progress is a bar on standard error. A nil one, for anything but a terminal, shows nothing.
type progress struct {
	env     *env
	total   int
	started time.Time
	bar     *progressbar.ProgressBar
}

// newProgress returns the bar for a run of so many frames, or of 0 if that is not known.
func (e *env) newProgress(total int) *progress {
	if file, ok := e.stderr.(*os.File); !ok || e.quiet || !term.IsTerminal(int(file.Fd())) {
		return nil
	}
	return &progress{env: e, total: total, started: time.Now()}
}

func (p *progress) show(frames int) {
	if p == nil || time.Since(p.started) < longJob {
		return
	}
	p.env.mu.Lock()
	defer p.env.mu.Unlock()
	if p.bar == nil {
		total := p.total
		if total == 0 {
			total = -1
		}
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(p.env.stderr), progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionShowCount(), progressbar.OptionShowIts(), progressbar.OptionSetItsString("frames"),
			progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionClearOnFinish())
		p.env.erase = func() { _ = p.bar.Clear() }
	}
	if p.total > 0 && frames >= p.bar.GetMax() { // the total of compressed video is an estimate
		p.bar.ChangeMax(frames + 1)
	}
	_ = p.bar.Set(frames) // a bar that cannot be drawn is no reason to stop
}

func (p *progress) finish() {
	if p == nil {
		return
	}
	p.env.mu.Lock()
	defer p.env.mu.Unlock()
	if p.env.erase != nil {
		p.env.erase()
		p.env.erase = nil
	}
}
