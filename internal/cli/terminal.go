package cli

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// progress is a bar on a terminal, and nothing elsewhere. That it cannot be drawn is no reason to stop the work.
type progress struct{ bar *progressbar.ProgressBar }

func (a *app) newProgress(doing string, total int) progress {
	if !isTerminal(a.Stderr) || total == 0 {
		return progress{}
	}
	return progress{progressbar.NewOptions(total,
		progressbar.OptionSetWriter(a.Stderr), progressbar.OptionSetDescription(doing), progressbar.OptionShowCount(),
		progressbar.OptionSetWidth(30), progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish(),
		progressbar.OptionThrottle(50*time.Millisecond))}
}

func (p progress) set(done int) {
	if p.bar != nil {
		_ = p.bar.Set(min(done, p.bar.GetMax()))
	}
}

// clear makes room for a line of text. The next set draws the bar again.
func (p progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
