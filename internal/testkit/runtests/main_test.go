package main

import (
	"strings"
	"testing"
)

func TestFailuresAreShownAndSkipsComeLast(t *testing.T) {
	const events = `{"Action":"output","Package":"p","Test":"TestSkips","Output":"    a_test.go:7: nginx is not installed\n"}
{"Action":"skip","Package":"p","Test":"TestSkips"}
{"Action":"output","Package":"p","Test":"TestPasses","Output":"chatter\n"}
{"Action":"pass","Package":"p","Test":"TestPasses"}
{"Action":"output","Package":"p","Test":"TestFails","Output":"got 1\n"}
{"Action":"fail","Package":"p","Test":"TestFails"}
{"Action":"output","Package":"p","Test":"TestHangs","Output":"panic: timed out\n"}
{"Action":"output","Package":"p","Output":"FAIL p\n"}
{"Action":"fail","Package":"p"}
{"Action":"build-output","Output":"b.go:1: undefined\n"}
{"Action":"skip","Package":"untested"}
`
	const want = "got 1\nFAIL p\npanic: timed out\nb.go:1: undefined\nSkipped 1 (nginx is not installed):\n    p TestSkips\n"
	var out strings.Builder
	if err := report(&out, strings.NewReader(events), false); err != nil || out.String() != want {
		t.Errorf("%v\n%s", err, &out)
	}
}
