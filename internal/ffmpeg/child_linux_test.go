package ffmpeg

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/microdisplay/microdisplay/internal/testkit"
)

// TestTheChildDiesWithAKilledParent runs itself as that parent.
func TestTheChildDiesWithAKilledParent(t *testing.T) {
	const role = "FFMPEG_TEST_IS_PARENT"
	if os.Getenv(role) != "" {
		startEndless(t.Context(), t)
		fmt.Println("started")
		time.Sleep(time.Minute)
		return
	}
	testkit.Need(t, "ffmpeg")
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), role+"=1")
	out, err := parent.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, parent.Start())
	_, err = io.ReadFull(out, make([]byte, len("started")))
	require.NoError(t, err)

	children := runningChildren(parent.Process.Pid)
	require.Len(t, children, 1)
	require.NoError(t, parent.Process.Kill())
	require.Error(t, parent.Wait())
	require.Eventually(t, func() bool {
		state, _ := status(children[0])
		return state == "" || state == "Z"
	}, 20*time.Second, 10*time.Millisecond)
}

// status reads a process's state and its parent's ID from its stat file. Both are zero if it has gone.
func status(statFile string) (state string, parent int) {
	stat, _ := os.ReadFile(statFile)
	_, _ = fmt.Sscan(string(stat[strings.LastIndex(string(stat), ")")+1:]), &state, &parent)
	return state, parent
}

func runningChildren(pid int) (statFiles []string) {
	all, _ := filepath.Glob("/proc/[0-9]*/stat") // the pattern is valid
	for _, file := range all {
		if state, parent := status(file); parent == pid && state != "Z" {
			statFiles = append(statFiles, file)
		}
	}
	return statFiles
}
