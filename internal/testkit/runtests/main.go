// Command runtests runs `go test` with its arguments, prints what that would, and ends by saying which tests were skipped and why.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "go test:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	tests := exec.Command("go", append([]string{"test", "-json"}, args...)...)
	tests.Stderr = os.Stderr
	events, err := tests.StdoutPipe()
	if err == nil {
		err = tests.Start()
	}
	if err != nil {
		return err
	}
	return errors.Join(report(os.Stdout, events, slices.Contains(args, "-v")), tests.Wait())
}

// event is a line of `go test -json`.
type event struct{ Action, Package, Test, Output string }

type test struct{ pkg, name string }

// journal holds each test's output until it is known whether anybody needs it.
type journal struct {
	out     io.Writer
	verbose bool
	running map[test][]string
	skipped map[string][]string // the tests, by reason
}

func report(out io.Writer, events io.Reader, verbose bool) error {
	j := journal{out, verbose, map[test][]string{}, map[string][]string{}}
	for lines := bufio.NewReader(events); ; {
		line, err := lines.ReadString('\n')
		var e event
		if json.Unmarshal([]byte(line), &e) != nil {
			e = event{Output: line}
		}
		j.take(e)
		if errors.Is(err, io.EOF) {
			j.summarise()
			return nil
		} else if err != nil {
			return err
		}
	}
}

var place = regexp.MustCompile(`^\s+\S+\.go:\d+: `)

func (j *journal) take(e event) {
	this := test{e.Package, e.Test}
	if j.verbose || e.Test == "" && e.Output != "PASS\n" {
		fmt.Fprint(j.out, e.Output)
	}
	switch {
	case e.Action == "fail":
		j.printFailed(this)
	case e.Test == "":
	case e.Action == "skip":
		reason := "no reason given"
		for _, line := range j.running[this] {
			if place.MatchString(line) {
				reason = strings.TrimSpace(place.ReplaceAllString(line, ""))
			}
		}
		j.skipped[reason] = append(j.skipped[reason], e.Package+" "+e.Test)
		delete(j.running, this)
	case e.Action == "pass":
		delete(j.running, this)
	case !strings.HasPrefix(e.Output, "=== "):
		j.running[this] = append(j.running[this], e.Output)
	}
}

// printFailed prints a test's output. For a package it prints that of the tests which a panic or a time-out cut short.
func (j *journal) printFailed(failed test) {
	for each, lines := range j.running {
		if each == failed || failed.name == "" && each.pkg == failed.pkg {
			if !j.verbose {
				fmt.Fprint(j.out, strings.Join(lines, ""))
			}
			delete(j.running, each)
		}
	}
}

func (j *journal) summarise() {
	if len(j.skipped) == 0 {
		fmt.Fprintln(j.out, "No test was skipped.")
	}
	for _, reason := range slices.Sorted(maps.Keys(j.skipped)) {
		tests := slices.Sorted(slices.Values(j.skipped[reason]))
		fmt.Fprintf(j.out, "Skipped %d (%s):\n    %s\n", len(tests), reason, strings.Join(tests, "\n    "))
	}
}
