//go:build unix && !linux

package ffmpeg

import (
	"os"
	"os/exec"
	"syscall"
)

// startBound starts a child outside the terminal's process group. If we die, it
// ends when it next touches one of our pipes.
func startBound(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return cmd.Start()
}

// WidenPipe does nothing here: only Linux can resize a pipe.
func WidenPipe(*os.File) {}
