// Package launch is how the command line asks for the window, without depending on the toolkit.
package launch

import "mcadmin/internal/demo"

// Request says what the window should open.
type Request struct {
	Path     string // empty for the one last used
	ReadOnly bool
	Demo     *demo.Demo
	Version  string
}
