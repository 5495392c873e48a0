package model

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/beevik/etree"

	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/xmlscan"
)

// MaxDocumentSize is the size in bytes above which a document is refused.
const MaxDocumentSize = xmlscan.MaxSize

// SyntaxError reports XML that is not well formed, or is over a limit.
type SyntaxError struct {
	Line  int
	Cause string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

// Document is one XML document of any kind.
type Document struct {
	tree    *etree.Document
	top     *etree.Element
	kind    Kind
	table   *Table
	release Release
	bom     bool
	crlf    bool
	recent  atomic.Pointer[foundItem]

	mu     sync.Mutex
	data   []byte        // nil between an edit and the next call of Bytes
	parsed *xmlscan.Tree // nil after an edit
	lines  map[*etree.Element]int
	// lastSize is that of data when it was parsed.
	lastSize int
}

// Parse reads a document in any encoding that it declares or marks. The document keeps data.
// The error is a *SyntaxError.
func Parse(data []byte) (*Document, error) {
	d := &Document{release: Release18}
	if err := d.load(data); err != nil {
		return nil, err
	}
	return d, nil
}

func (d *Document) load(data []byte) error {
	data, err := xmlscan.ToUTF8(data)
	var tree *xmlscan.Tree
	if err == nil {
		tree, err = xmlscan.Parse(data)
	}
	if fault := (*xmlscan.Error)(nil); errors.As(err, &fault) {
		return &SyntaxError{Line: fault.Line, Cause: fault.Cause}
	} else if err != nil {
		return err
	}
	d.tree = tree.Document
	d.top = tree.Root()
	d.parsed = tree
	d.data = data
	d.lastSize = len(data)
	d.lines = nil
	// Without these, a line feed in an attribute or a carriage return in text would change meaning.
	d.tree.WriteSettings = etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true}
	d.bom = bytes.HasPrefix(data, []byte(xmlscan.BOM))
	end := bytes.IndexByte(data, '\n')
	d.crlf = end > 0 && data[end-1] == '\r'
	ns := namespaceOf(d.top)
	spec := schema.WithRoot(schema.Namespace(ns), d.top.Tag)
	d.kind = Kind(spec.Name)
	d.table = TableOf(d.kind)
	if d.table == nil {
		d.table = &Table{Kind: d.kind, spec: spec, root: unknownRow(d.top.Tag, ns, false)}
	}
	return nil
}

// Kind returns the kind that the root element and its namespace show.
func (d *Document) Kind() Kind { return d.kind }

// Table returns the document's table. For a kind without one it has no rows.
func (d *Document) Table() *Table { return d.table }

// Release returns the release whose forms edits write; it is 18 unless set.
func (d *Document) Release() Release { return d.release }

// SetRelease chooses the release whose forms edits write and checks expect.
func (d *Document) SetRelease(release Release) { d.release = release }

// Bytes returns the document in UTF-8: the bytes that arrived, if it was never edited.
// The caller must not change them.
func (d *Document) Bytes() []byte {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.serialise()
}

func (d *Document) serialise() []byte {
	if d.data != nil {
		return d.data
	}
	var out bytes.Buffer
	out.Grow(d.lastSize + bytes.MinRead)
	if d.bom {
		out.WriteString(xmlscan.BOM)
	}
	for _, token := range d.tree.Child {
		token.WriteTo(&out, &d.tree.WriteSettings)
	}
	d.data = out.Bytes()
	if d.crlf {
		d.data = bytes.ReplaceAll(d.data, []byte("\n"), []byte("\r\n"))
	}
	return d.data
}

// Rewritten returns the bytes that an edit and its reversal would leave: the same but for quotes and the style of empty tags.
func (d *Document) Rewritten() []byte {
	return (&Document{tree: d.tree, bom: d.bom, crlf: d.crlf}).serialise()
}

// Clone returns an independent copy.
func (d *Document) Clone() *Document {
	d.mu.Lock()
	defer d.mu.Unlock()
	tree := xmlscan.Copy(d.tree)
	return &Document{tree: tree, top: tree.Root(), kind: d.kind, table: d.table, release: d.release, bom: d.bom, crlf: d.crlf, data: d.data}
}

// spec returns the description of the document's kind.
func (d *Document) spec() *schema.Kind { return d.table.spec }

func (d *Document) isGroup() bool { return d.spec().Scope == schema.Group }

// touch must follow every change to the tree.
func (d *Document) touch() { d.data, d.parsed, d.lines = nil, nil, nil }

// lineOf returns the line of an element in Bytes, or 0 for nil.
func (d *Document) lineOf(e *etree.Element) int {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.lines == nil {
		parsed := d.parsed
		if parsed == nil {
			var err error
			if parsed, err = xmlscan.Parse(d.serialise()); err != nil {
				return 0 // edits have taken it over a limit
			}
		}
		lines := parsed.Lines()
		d.lines = make(map[*etree.Element]int, len(lines))
		var number func(*etree.Element)
		number = func(e *etree.Element) {
			d.lines[e] = lines[len(d.lines)]
			for child := range childElements(e) {
				number(child)
			}
		}
		number(d.top)
	}
	return d.lines[e]
}

// Line returns the line of a field in Bytes; for an absent field, that of the nearest element around it.
func (d *Document) Line(f Field) int {
	for _, step := range slices.Backward(d.place(f).chain()) {
		if e := d.element(step); e != nil {
			return d.lineOf(e)
		}
	}
	return d.lineOf(d.top)
}
