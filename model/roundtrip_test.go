package model

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"mcadmin/internal/testkit/reference"
)

func canonicalXML(t *testing.T, xml []byte) string {
	t.Helper()
	cmd := exec.Command(reference.Tool(t, "xmllint"), "--nonet", "--c14n", "-")
	cmd.Stdin = bytes.NewReader(xml)
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("xmllint: %v\n%s", err, xml)
	}
	return string(out)
}

// TestSamplesKeepAllElseWhenOneValueChanges changes each text and address of each sample in turn.
func TestSamplesKeepAllElseWhenOneValueChanges(t *testing.T) {
	paths, _ := filepath.Glob(reference.Path(t, "samples", "*", "*.xml"))
	if len(paths) == 0 {
		t.Fatal("there are no samples")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			original := parsed(t, string(data))
			if !bytes.Equal(original.Bytes(), data) {
				t.Fatal("the bytes changed without an edit")
			}
			before, edits := canonicalXML(t, data), 0
			original.Walk(func(n Node) bool {
				kind := n.Field.Row().Type
				if n.HasElements() || kind != Text && kind != Token && kind != URI && kind != Unknown || edits == 12 {
					return true
				}
				const marker = "x:changed"
				if _, err := n.Field.Row().Parse(marker); err != nil {
					return true // a part of an IMEI
				}
				d := original.Clone()
				edits++
				prefix, suffix, _ := strings.Cut(canonicalXML(t, []byte(applied(t, d, Set{n.Field, marker}))), marker)
				was, _ := strings.CutSuffix(strings.TrimPrefix(before, prefix), suffix)
				if !strings.HasPrefix(before, prefix) || !strings.HasSuffix(before, suffix) || strings.ContainsAny(was, "<>") {
					t.Errorf("editing %s changed more than its value:\n%s", n.Field, d.Bytes())
				}
				return true
			})
			if edits == 0 {
				t.Error("nothing was edited")
			}
		})
	}
}
