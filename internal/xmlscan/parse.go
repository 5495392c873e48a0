// Package xmlscan reads XML into an etree tree. It exists because etree's own
// reader accepts text that is not well formed and keeps no line numbers.
// Entities other than XML's five are never expanded, and nothing is fetched.
package xmlscan

import (
	"fmt"
	"strings"

	"github.com/beevik/etree"
)

// Limits of one document. The largest group known in service has 3.2 MB and 45,000 elements.
const (
	MaxSize       = 32 << 20
	MaxDepth      = 128
	MaxNodes      = 800_000
	MaxAttributes = 256
)

// Error says where and why a document is not well formed or is over a limit.
type Error struct {
	Line  int
	Cause string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

// Tree is a parsed document.
type Tree struct {
	*etree.Document
	text   string
	starts []int32
}

// Lines returns the line on which each element starts, in document order.
func (t *Tree) Lines() []int {
	lines := make([]int, len(t.starts))
	line, from := 1, int32(0)
	for i, start := range t.starts {
		line += strings.Count(t.text[from:start], "\n")
		lines[i], from = line, start
	}
	return lines
}

type binding struct{ prefix, uri string }

type parser struct {
	text    string
	at      int
	nodes   int
	starts  []int32
	scope   []binding
	pending []etree.Token // children of the open elements, innermost last
	attrs   []etree.Attr

	elements slab[etree.Element]
	texts    slab[etree.CharData]
	tokens   slab[etree.Token]
	attrSlab slab[etree.Attr]
}

// slab hands out values from shared arrays; allocating nodes singly doubles the time of a parse.
type slab[T any] struct{ free []T }

func (s *slab[T]) take(n int) []T {
	if len(s.free) < n {
		s.free = make([]T, max(n, 64))
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

// Parse reads a UTF-8 document. Line ends become LF, as XML demands.
func Parse(data []byte) (*Tree, error) {
	text := strings.TrimPrefix(string(data), BOM)
	if strings.IndexByte(text, '\r') >= 0 {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	p := &parser{text: text, starts: make([]int32, 0, len(text)/48), pending: make([]etree.Token, 0, 128)}
	if at, cause := BadChar(text); at >= 0 {
		return nil, p.failAt(at, "%s", cause)
	}
	doc := etree.NewDocument()
	if err := p.document(); err != nil {
		return nil, err
	}
	p.adopt(&doc.Element, 0)
	return &Tree{Document: doc, text: text, starts: p.starts}, nil
}

func (p *parser) lineAt(at int) int { return 1 + strings.Count(p.text[:min(at, len(p.text))], "\n") }

func (p *parser) failAt(at int, format string, args ...any) error {
	return &Error{Line: p.lineAt(at), Cause: fmt.Sprintf(format, args...)}
}

func (p *parser) next(prefix string) bool { return strings.HasPrefix(p.text[p.at:], prefix) }

func (p *parser) skipSpace() bool {
	start := p.at
	for p.at < len(p.text) && isSpace(p.text[p.at]) {
		p.at++
	}
	return p.at > start
}

func (p *parser) addText(data string) {
	text := &p.texts.take(1)[0]
	text.Data = data
	p.pending = append(p.pending, text)
}

// adopt moves the pending tokens from position first on into parent.
func (p *parser) adopt(parent *etree.Element, first int) {
	parent.Child = p.tokens.take(len(p.pending) - first)[:0]
	for _, token := range p.pending[first:] {
		parent.AddChild(token)
	}
	p.pending = p.pending[:first]
}

func (p *parser) count() error {
	p.nodes++
	if p.nodes > MaxNodes {
		return p.failAt(p.at, "the document has more than the limit of %d elements, attributes and comments", MaxNodes)
	}
	return nil
}

func (p *parser) document() error {
	hasRoot, hasDoctype := false, false
	for {
		if start := p.at; p.skipSpace() {
			p.addText(p.text[start:p.at])
		}
		err := p.count()
		switch {
		case err != nil:
		case p.at == len(p.text) && hasRoot:
			return nil
		case p.at == len(p.text):
			err = p.failAt(p.at, "the file holds no XML element")
		case p.next("<?"):
			err = p.instruction()
		case p.next("<!--"):
			err = p.comment()
		case p.next("<!DOCTYPE") && !hasRoot && !hasDoctype:
			hasDoctype, err = true, p.doctype()
		case !p.next("<"):
			err = p.failAt(p.at, "there is text outside the root element")
		case hasRoot:
			err = p.failAt(p.at, "there is more markup after the root element has ended")
		default:
			hasRoot, err = true, p.element(1)
		}
		if err != nil {
			return err
		}
	}
}

func (p *parser) element(depth int) error {
	start := p.at
	if depth > MaxDepth {
		return p.failAt(start, "elements are nested deeper than the limit of %d", MaxDepth)
	}
	p.starts = append(p.starts, int32(start))
	p.at++
	e := &p.elements.take(1)[0]
	e.Space, e.Tag = p.qualifiedName()
	if e.Tag == "" {
		return p.failAt(start, "< starts no element name; write &lt; for the character itself")
	}
	name, outer := p.text[start+1:p.at], len(p.scope)
	empty, err := p.attributes(e, name)
	if err == nil {
		err = p.checkNamespaces(e, start)
	}
	if err == nil && !empty {
		first := len(p.pending)
		err = p.content(name, start, depth)
		p.adopt(e, first)
	}
	p.scope = p.scope[:outer]
	p.pending = append(p.pending, e)
	return err
}

// content reads up to and including the end tag of the element that opened at start.
func (p *parser) content(name string, start, depth int) error {
	for {
		length := strings.IndexByte(p.text[p.at:], '<')
		if length < 0 || p.at+length+1 == len(p.text) {
			return p.failAt(len(p.text), "the file ends before <%s> of line %d is closed", name, p.lineAt(start))
		}
		if err := p.characters(length); err != nil {
			return err
		}
		if p.text[p.at+1] == '/' {
			return p.endTag(name, start)
		}
		err := p.count()
		switch c := p.text[p.at+1]; {
		case err != nil:
		case c == '?':
			err = p.instruction()
		case c == '!' && p.next("<!--"):
			err = p.comment()
		case c == '!' && p.next("<![CDATA["):
			err = p.cdata()
		default:
			err = p.element(depth + 1)
		}
		if err != nil {
			return err
		}
	}
}

func (p *parser) characters(length int) error {
	if length == 0 {
		return nil
	}
	raw := p.text[p.at : p.at+length]
	if isIndent(raw) {
		p.addText(raw)
		p.at += length
		return nil
	}
	if at := strings.Index(raw, "]]>"); at >= 0 {
		return p.failAt(p.at+at, "]]> may not stand in text; write ]]&gt;")
	}
	text, err := p.unescape(raw, p.at)
	p.addText(text)
	p.at += length
	return err
}

func (p *parser) endTag(name string, start int) error {
	tag := p.at
	p.at += len("</")
	if p.next(name) {
		p.at += len(name)
		p.skipSpace()
		if p.next(">") {
			p.at++
			return nil
		}
	}
	p.at = tag + len("</")
	p.qualifiedName()
	if found := p.text[tag+len("</") : p.at]; found != name {
		return p.failAt(tag, "</%s> does not match <%s> of line %d", found, name, p.lineAt(start))
	}
	return p.failAt(tag, "</%s lacks its >", name)
}
