// Package locale gives the process a language that Fyne can parse. Under LANG=C.UTF-8 it
// otherwise prints three lines of errors while it is initialised, even for a command that opens no window.
// This package imports next to nothing, so it is initialised before Fyne is.
package locale

import "os"

func init() {
	if os.Getenv("LANGUAGE") != "" {
		return
	}
	for _, name := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		if value := os.Getenv(name); len(value) > 1 && value[0] >= 'a' {
			return
		} else if value != "" {
			break
		}
	}
	// LANGUAGE counts only beside a locale other than C.
	_ = os.Setenv("LANGUAGE", "en_US") // a plain name cannot be refused
}
