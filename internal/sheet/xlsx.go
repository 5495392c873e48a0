package sheet

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// A workbook is read here and not by the library that writes it, since that one tells of merged cells, errors and
// formulas only with a whole tab in memory.

// largestPart is the most that the list of tabs or the styles may take unpacked.
const largestPart = 32 << 20

var errNoWorkbook = errors.New("it is an archive, but not a workbook; save it as .xlsx or as CSV")

// workbook is an XLSX file on its way in.
type workbook struct {
	parts   map[string]*zip.File // by name, in small letters
	texts   []string
	numbers *numberFormats
	limits  budget
}

// relation leads from one part of a workbook to another.
type relation struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// contents is the part that lists the tabs.
type contents struct {
	Properties struct {
		From1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Tabs []struct {
		Name     string `xml:"name,attr"`
		State    string `xml:"state,attr"`
		Relation string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

func parseXLSX(file *io.SectionReader) (*Book, error) {
	w, err := openWorkbook(file)
	if err != nil {
		return nil, err
	}
	outer, err := w.relations("")
	if err != nil {
		return nil, err
	}
	main := targetOf(outer, "officeDocument")
	if w.parts[main] == nil || path.Ext(main) != ".xml" {
		return nil, errNoWorkbook
	}
	var list contents
	var styles styleSheet
	inner, err := w.relations(main)
	err = errors.Join(err, decodePart(w.parts[main], &list), decodePart(w.parts[targetOf(inner, "styles")], &styles))
	if err == nil {
		err = w.readTexts(w.parts[targetOf(inner, "sharedStrings")])
	}
	if err != nil {
		return nil, err
	}
	w.numbers = newNumberFormats(styles, list.Properties.From1904)
	return w.readTabs(list, inner)
}

func openWorkbook(file *io.SectionReader) (*workbook, error) {
	archive, err := zip.NewReader(file, file.Size())
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	w := &workbook{parts: map[string]*zip.File{}}
	var total uint64
	for _, part := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
		total += min(part.UncompressedSize64, MaxUnpacked+1)
		if total > MaxUnpacked {
			return nil, fmt.Errorf("unpacked, it is larger than the limit of %d GiB", MaxUnpacked>>30)
		}
	}
	return w, nil
}

func (w *workbook) readTabs(list contents, relations []relation) (*Book, error) {
	targets := map[string]string{}
	for _, r := range relations {
		targets[r.ID] = r.Target
	}
	book := &Book{}
	for _, listed := range list.Tabs {
		if listed.Name == choicesTab {
			continue
		}
		tab := &Tab{Name: listed.Name, Hidden: listed.State != "" && listed.State != "visible"}
		target := targets[listed.Relation]
		if w.parts[target] == nil {
			return nil, fmt.Errorf("tab %q: the workbook is damaged, and lacks its content", tab.Name)
		}
		if err := w.readTab(tab, w.parts[target]); err != nil {
			return nil, fmt.Errorf("tab %q: %w", tab.Name, err)
		}
		delete(w.parts, target) // so that no part is unpacked twice
		book.Tabs = append(book.Tabs, tab)
	}
	if book.Tabs == nil {
		return nil, errNoWorkbook
	}
	return book, nil
}

// relations returns those of a part, or for "" of the whole file. Their targets are keys of parts.
func (w *workbook) relations(of string) ([]relation, error) {
	var list struct {
		All []relation `xml:"Relationship"`
	}
	folder, name := path.Split(of)
	err := decodePart(w.parts[folder+"_rels/"+name+".rels"], &list)
	for i, r := range list.All {
		if !path.IsAbs(r.Target) {
			r.Target = path.Join(folder, r.Target)
		}
		list.All[i].Target = strings.ToLower(strings.TrimPrefix(r.Target, "/"))
	}
	return list.All, err
}

func targetOf(relations []relation, kind string) string {
	for _, r := range relations {
		if path.Base(r.Type) == kind {
			return r.Target
		}
	}
	return ""
}

// decodePart reads a small part. One that is absent leaves the value as it is.
func decodePart[T any](part *zip.File, into *T) error {
	if part == nil {
		return nil
	}
	if part.UncompressedSize64 > largestPart {
		return fmt.Errorf("%s in it is larger than the limit of %d MiB; save the one tab as CSV", part.Name, largestPart>>20)
	}
	return withPart(part, func(content io.Reader) error {
		if err := xml.NewDecoder(content).Decode(into); err != nil {
			return fmt.Errorf("%s in it is damaged: %w", part.Name, err)
		}
		return nil
	})
}

func withPart(part *zip.File, read func(io.Reader) error) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	return errors.Join(read(content), content.Close())
}

// readTexts reads the table of texts to which cells refer by number.
func (w *workbook) readTexts(part *zip.File) error {
	const overhead = 16 // of a string
	if part == nil {
		return nil
	}
	var text richText
	size := 0
	return eachTag(part, func(t tag) error {
		if err := text.see(t); err != nil || !t.ends("si") {
			return err
		}
		whole := text.take()
		w.texts = append(w.texts, whole)
		size += len(whole) + overhead
		if size > MaxText {
			return fmt.Errorf("the cells hold more than the limit of %d MiB of text", MaxText>>20)
		}
		return nil
	})
}
