package files_test

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"mcadmin/internal/files"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func export(t *testing.T, w *workspace.Workspace) []string {
	dir := t.TempDir()
	fx.Must(files.Export(t.Context(), w, dir, fx.Must(w.List(t.Context(), workspace.Filter{})), nil))
	return fx.Must(filepath.Glob(filepath.Join(dir, "*")))
}

func TestEverySampleComesBackByteForByte(t *testing.T) {
	samples := fx.Must(filepath.Glob(reference.Path(t, "samples", "*", "*.xml")))
	w, originals := fx.Workspace(t), map[string]bool{}
	if result := fx.Must(files.Import(t.Context(), w, []string{reference.Path(t, "samples")}, files.ImportOptions{})); result.New != len(samples) || len(samples) < 15 {
		t.Fatalf("%+v", result)
	}
	for _, sample := range samples {
		originals[string(fx.Must(os.ReadFile(sample)))] = true
	}
	for _, file := range export(t, w) {
		delete(originals, string(fx.Must(os.ReadFile(file))))
	}
	if len(originals) > 0 {
		t.Errorf("%d differ", len(originals))
	}
}

func archive(t *testing.T, fill func(*zip.Writer)) string {
	var data bytes.Buffer
	writer := zip.NewWriter(&data)
	fill(writer)
	fx.Check(t, writer.Close())
	path := filepath.Join(t.TempDir(), "fleet.zip")
	fx.Check(t, os.WriteFile(path, data.Bytes(), 0o600))
	return path
}

func TestBadFilesAreRefusedAndTheOthersGoIn(t *testing.T) {
	engine := fx.User("Engine 4")
	path := archive(t, func(z *zip.Writer) {
		for _, entry := range [][2]string{
			{"../../good.XML", string(fx.New(engine).Bytes())}, {"again.xml", string(fx.New(engine, "Priority=1").Bytes())}, {"broken.xml", "<a>\n<b></a>"},
			{"entity.xml", `<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>`}, {"deep.xml", strings.Repeat("<a>", 200)}, {"vendor.xml", `<v xmlns="urn:v"/>`}, {"__MACOSX/._good.xml", "\x00"}, {"notes.txt", "x"},
		} {
			fx.Must(fx.Must(z.Create(entry[0])).Write([]byte(entry[1])))
		}
		fx.Must(z.CreateRaw(&zip.FileHeader{Name: "huge.xml", UncompressedSize64: model.MaxDocumentSize + 1}))
	})
	bomb := archive(t, func(z *zip.Writer) {
		fx.Must(z.CreateRaw(&zip.FileHeader{Name: "a.xml", UncompressedSize64: files.MaxZipSize + 1}))
	})
	w := fx.Workspace(t)
	result := fx.Must(files.Import(t.Context(), w, []string{path, bomb}, files.ImportOptions{}))
	for i, want := range []string{"again.xml: it is profile:", "broken.xml:2: ", "entity.xml:1: ", "deep.xml:1: .*128", "huge.xml: .*32 MiB", "fleet.zip: .*4 GiB"} {
		if i >= len(result.Refused) || !regexp.MustCompile(want).MatchString(result.Refused[i].Place()+": "+result.Refused[i].Message) {
			t.Errorf("want %q in %+v", want, result.Refused)
		}
	}
	fx.Want(t, w, engine, "Priority", "0")
	if result.New != 2 || len(export(t, w)) != 2 {
		t.Errorf("%s", result)
	}
}

func TestNamesAreLegalAndDistinct(t *testing.T) {
	legal, seen := regexp.MustCompile(`^[a-z][a-z0-9@.+_-]{0,150}\.xml$`), map[string]bool{}
	for _, id := range []string{"sip:a@x", "sip:A@x", "a@x", "tel:a@x", "sip:../../a", `sip:..\a`, "sip:con", "sip:a_x", "sip:a:x", "sip:구급", "sip:순찰", "sip:" + strings.Repeat("a", 300), "sip:" + strings.Repeat("a", 301)} {
		name := files.Name(model.Ref{Kind: model.KindGroup, ID: id})
		if !legal.MatchString(name) || seen[name] {
			t.Errorf("%s is exported as %s", id, name)
		}
		seen[name] = true
	}
}
