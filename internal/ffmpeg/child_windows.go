package ffmpeg

import (
	"os"
	"os/exec"
	"sync"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// job holds every child. Windows kills them when its last handle closes, which
// happens when we die.
var job = sync.OnceValues(func() (windows.Handle, error) {
	handle, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return 0, err
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(handle, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	return handle, err
})

// startBound starts a child that the console's Ctrl-C does not reach, to be killed when we die.
func startBound(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP | windows.CREATE_NO_WINDOW}
	if err := cmd.Start(); err != nil {
		return err
	}
	if handle, err := job(); err == nil {
		// A child that cannot join still ends when our pipes close.
		_ = cmd.Process.WithHandle(func(child uintptr) { _ = windows.AssignProcessToJobObject(handle, windows.Handle(child)) })
	}
	return nil
}

// WidenPipe does nothing here: only Linux can resize a pipe.
func WidenPipe(*os.File) {}
