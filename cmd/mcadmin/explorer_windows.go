//go:build !nowindow && cgo

package main

import "github.com/spf13/cobra"

// Unless this text is empty, cobra ends a program that Explorer has started, taking it for a console tool.
// A double click would then open no window.
func init() { cobra.MousetrapHelpText = "" }
