package model

import (
	"iter"
	"strings"

	"github.com/beevik/etree"
)

func childElements(e *etree.Element) iter.Seq[*etree.Element] {
	return func(yield func(*etree.Element) bool) {
		if e == nil {
			return
		}
		for _, token := range e.Child {
			if child, ok := token.(*etree.Element); ok && !yield(child) {
				return
			}
		}
	}
}

func hasChildElements(e *etree.Element) bool {
	for range childElements(e) {
		return true
	}
	return false
}

// declaredPrefix returns the prefix that an attribute declares, "" being the default namespace.
func declaredPrefix(attr *etree.Attr) (prefix string, declares bool) {
	if attr.Space == "xmlns" {
		return attr.Key, true
	}
	return "", attr.Space == "" && attr.Key == "xmlns"
}

// resolvePrefix returns the namespace that a prefix has at an element.
func resolvePrefix(e *etree.Element, prefix string) Namespace {
	if prefix == "xml" {
		return nsXML
	}
	for ; e != nil; e = e.Parent() {
		for i := range e.Attr {
			if declared, ok := declaredPrefix(&e.Attr[i]); ok && declared == prefix {
				return Namespace(e.Attr[i].Value)
			}
		}
	}
	return ""
}

func namespaceOf(e *etree.Element) Namespace { return resolvePrefix(e, e.Space) }

func attrNamespace(e *etree.Element, attr *etree.Attr) Namespace {
	if attr.Space == "" {
		return ""
	}
	return resolvePrefix(e, attr.Space)
}

// findAttr returns an attribute by namespace and name, or nil.
func findAttr(e *etree.Element, ns Namespace, name string) *etree.Attr {
	if e == nil {
		return nil
	}
	for i := range e.Attr {
		attr := &e.Attr[i]
		if attr.Key == name && attr.Space != "xmlns" && attrNamespace(e, attr) == ns {
			return attr
		}
	}
	return nil
}

// attrText returns the collapsed value of an attribute in no namespace.
func attrText(e *etree.Element, name string) string {
	if attr := findAttr(e, "", name); attr != nil {
		return collapse(attr.Value)
	}
	return ""
}

// textOf joins all the text directly inside an element, around comments too.
func textOf(e *etree.Element) string {
	if e == nil {
		return ""
	}
	text := ""
	for i, token := range e.Child {
		data, ok := token.(*etree.CharData)
		if !ok {
			continue
		}
		if text != "" {
			return text + joinText(e.Child[i:])
		}
		text = data.Data
	}
	return text
}

func joinText(tokens []etree.Token) string {
	var text strings.Builder
	for _, token := range tokens {
		if data, ok := token.(*etree.CharData); ok {
			text.WriteString(data.Data)
		}
	}
	return text.String()
}

// descend follows child names in the element's own namespace, and returns nil where there is no such path.
func descend(e *etree.Element, names ...string) *etree.Element {
	if len(names) == 0 {
		return e
	}
	for child := range childElements(e) {
		if child.Tag == names[0] && namespaceOf(child) == namespaceOf(e) {
			if found := descend(child, names[1:]...); found != nil {
				return found
			}
		}
	}
	return nil
}

const xmlSpace = " \t\r\n"

func isBlank(s string) bool {
	for i := range len(s) {
		if c := s[i]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return false
		}
	}
	return true
}

// collapse applies XML Schema's white space rule of that name.
func collapse(s string) string {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c == ' ' && (i == 0 || i == len(s)-1 || s[i+1] == ' ') {
			return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(xmlSpace, r) }), " ")
		}
	}
	return s
}

// uriText reads a URI. A bare scheme is how some servers write "not set".
func uriText(raw string) string {
	uri := collapse(raw)
	if uri == "sip:" || uri == "sips:" || uri == "tel:" {
		return ""
	}
	return uri
}
