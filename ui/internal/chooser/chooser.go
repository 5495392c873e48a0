// Package chooser asks the user for files and folders.
package chooser

import (
	"context"
	"os"
	"path/filepath"

	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/screen"
)

// Mode says what is asked for.
type Mode int

// The modes.
const (
	File Mode = iota
	Folder
	NewFile
)

// Request is a question to the file chooser.
type Request struct {
	Mode       Mode
	Title      string
	Kind       string   // what the files are, such as "Spreadsheets"
	Extensions []string // without the dot
	Name       string   // suggested for a new file
	// AddExtension, with its dot, is added to a new file's name that has none. The user is asked before that replaces a file.
	AddExtension string
	// StartIn is the folder that is shown first. A Chooser sets it to where the last choice was made.
	StartIn string
}

// Asker asks the user for a path, and returns "" if they decline. It blocks, so it is called off the window's goroutine.
type Asker func(context.Context, Request) (string, error)

// Chooser asks for one path at a time.
type Chooser struct {
	Jobs   *jobs.Runner
	Screen *screen.Screen
	Ask    Asker

	open   bool
	folder string // of the last choice
}

// Choose asks for a path, and calls chosen with it unless the user declines.
func (c *Chooser) Choose(request Request, chosen func(path string)) {
	if c.open {
		c.Screen.Notify("A file chooser is open already.")
		return
	}
	c.open = true
	request.StartIn = c.folder
	jobs.Run(c.Jobs, func(ctx context.Context) (string, error) { return c.Ask(ctx, request) }, func(path string, err error) {
		c.open = false
		if c.Screen.Failed("The file chooser failed", err) || path == "" {
			return
		}
		c.folder = filepath.Dir(path)
		if filepath.Ext(path) == "" && request.AddExtension != "" {
			c.confirmReplacing(path+request.AddExtension, chosen)
		} else {
			chosen(path)
		}
	})
}

// confirmReplacing asks before a file is replaced whose name the system's dialog has not seen.
func (c *Chooser) confirmReplacing(path string, chosen func(path string)) {
	if _, err := os.Lstat(path); err != nil {
		chosen(path)
		return
	}
	text := "There is a file of that name in " + filepath.Dir(path) + " already. What it holds will be lost."
	c.Screen.Confirm("Replace "+filepath.Base(path)+"?", text, "Replace", func() { chosen(path) })
}
