package xmlscan

import (
	"regexp"
	"strings"

	"github.com/beevik/etree"
)

const xmlNamespace = "http://www.w3.org/XML/1998/namespace"

func (p *parser) name() string {
	start := p.at
	p.at += nameLength(p.text[start:])
	return p.text[start:p.at]
}

func (p *parser) qualifiedName() (prefix, local string) {
	local = p.name()
	if local != "" && p.at < len(p.text) && p.text[p.at] == ':' {
		p.at++
		return local, p.name()
	}
	return "", local
}

var attributeSpace = strings.NewReplacer("\n", " ", "\t", " ")

// attributes reads the rest of a start tag, and reports whether it is an empty-element tag.
func (p *parser) attributes(e *etree.Element, name string) (empty bool, err error) {
	p.attrs = p.attrs[:0]
	for {
		spaced := p.skipSpace()
		empty = p.next("/>")
		if empty {
			p.at++
		}
		if p.next(">") {
			p.at++
			e.Attr = p.attrSlab.take(len(p.attrs))
			copy(e.Attr, p.attrs)
			return empty, nil
		}
		var attr etree.Attr
		attr.Space, attr.Key = p.qualifiedName()
		if attr.Key == "" || !spaced {
			return false, p.failAt(p.at, "the tag <%s> is malformed or lacks its >", name)
		}
		if len(p.attrs) == MaxAttributes {
			return false, p.failAt(p.at, "<%s> has more than the limit of %d attributes", name, MaxAttributes)
		}
		if attr.Value, err = p.attributeValue(attr.Key); err != nil {
			return false, err
		}
		p.attrs = append(p.attrs, attr)
	}
}

func (p *parser) attributeValue(name string) (string, error) {
	p.skipSpace()
	if !p.next("=") {
		return "", p.failAt(p.at, "the attribute %s has no value", name)
	}
	p.at++
	p.skipSpace()
	if !p.next(`"`) && !p.next("'") {
		return "", p.failAt(p.at, "the value of %s is not in straight quotes", name)
	}
	start := p.at + 1
	raw, _, closed := strings.Cut(p.text[start:], p.text[p.at:start])
	if !closed || strings.IndexByte(raw, '<') >= 0 {
		return "", p.failAt(p.at, "the value of %s lacks its closing quote or holds a <", name)
	}
	p.at = start + len(raw) + 1
	if err := p.count(); err != nil {
		return "", err
	}
	return p.unescape(attributeSpace.Replace(raw), start)
}

func (p *parser) lookUp(prefix string) (uri string, bound bool) {
	for i := len(p.scope) - 1; i >= 0; i-- {
		if p.scope[i].prefix == prefix {
			return p.scope[i].uri, true
		}
	}
	return xmlNamespace, prefix == "xml"
}

func (p *parser) checkNamespaces(e *etree.Element, start int) error {
	for _, attr := range e.Attr {
		if attr.Space != "xmlns" {
			continue
		}
		if attr.Value == "" || attr.Key == "xmlns" || (attr.Key == "xml") != (attr.Value == xmlNamespace) {
			return p.failAt(start, "the prefix %s cannot be bound to %q", attr.Key, attr.Value)
		}
		p.scope = append(p.scope, binding{attr.Key, attr.Value})
		if len(p.scope) > MaxAttributes {
			return p.failAt(start, "more than the limit of %d prefixes are in scope", MaxAttributes)
		}
	}
	if e.Space != "" {
		if _, bound := p.lookUp(e.Space); !bound {
			return p.failAt(start, "the prefix of <%s> is bound to no namespace", e.FullTag())
		}
	}
	for i, attr := range e.Attr {
		uri, bound := "", false
		if attr.Space != "" && attr.Space != "xmlns" {
			uri, bound = p.lookUp(attr.Space)
			if !bound {
				return p.failAt(start, "the prefix of the attribute %s is bound to no namespace", attr.FullKey())
			}
		}
		for _, earlier := range e.Attr[:i] {
			if earlier.Key != attr.Key {
				continue
			}
			if other, known := p.lookUp(earlier.Space); earlier.Space == attr.Space || bound && known && other == uri {
				return p.failAt(start, "<%s> has the attribute %s twice", e.FullTag(), attr.FullKey())
			}
		}
	}
	return nil
}

// between reads the text from the opening mark, which is next, to the closing one.
func (p *parser) between(opening, closing, what string) (string, error) {
	text, _, closed := strings.Cut(p.text[p.at+len(opening):], closing)
	if !closed {
		return "", p.failAt(p.at, "the %s that starts here never ends", what)
	}
	p.at += len(opening) + len(text) + len(closing)
	return text, nil
}

func (p *parser) comment() error {
	text, err := p.between("<!--", "--", "comment")
	if err != nil {
		return err
	}
	if !p.next(">") {
		return p.failAt(p.at, "a comment may not hold --")
	}
	p.at++
	p.pending = append(p.pending, etree.NewComment(text))
	return nil
}

func (p *parser) cdata() error {
	text, err := p.between("<![CDATA[", "]]>", "CDATA section")
	p.pending = append(p.pending, etree.NewCData(text))
	return err
}

var xmlDeclaration = regexp.MustCompile(`^version\s*=\s*("1\.\d+"|'1\.\d+')` +
	`(\s+encoding\s*=\s*("[A-Za-z][\w.-]*"|'[A-Za-z][\w.-]*'))?(\s+standalone\s*=\s*("(yes|no)"|'(yes|no)'))?\s*$`)

func (p *parser) instruction() error {
	start := p.at
	text, err := p.between("<?", "?>", "processing instruction")
	if err != nil {
		return err
	}
	target := text[:nameLength(text)]
	rest := text[len(target):]
	body := strings.TrimLeft(rest, " \t\n")
	switch {
	case target == "" || rest != "" && !isSpace(rest[0]):
		return p.failAt(start, "the processing instruction has no valid name")
	case !strings.EqualFold(target, "xml"):
	case start > 0:
		return p.failAt(start, "the <?xml ...?> declaration must be the very first thing in the file")
	case target != "xml" || body != `version="1.0" encoding="UTF-8"` && !xmlDeclaration.MatchString(body):
		return p.failAt(start, `the declaration is malformed; it should read <?xml version="1.0" encoding="UTF-8"?>`)
	}
	p.pending = append(p.pending, etree.NewProcInst(target, body))
	return nil
}

// doctype keeps a document type declaration as it stands, without acting on it.
func (p *parser) doctype() error {
	start, inSubset := p.at, false
	for p.at < len(p.text) {
		var err error
		switch c := p.text[p.at]; {
		case c == '"' || c == '\'':
			_, err = p.between(string(c), string(c), "quoted text")
		case p.next("<!--"):
			_, err = p.between("<!--", "-->", "comment")
		case c == '>' && !inSubset:
			p.pending = append(p.pending, etree.NewDirective(p.text[start+len("<!"):p.at]))
			p.at++
			return nil
		default:
			inSubset = c == '[' || inSubset && c != ']'
			p.at++
		}
		if err != nil {
			return err
		}
	}
	return p.failAt(start, "the DOCTYPE that starts here never ends")
}
