package xmlscan

import "github.com/beevik/etree"

// Copy is [etree.Document.Copy] with the parser's slabs, which takes half the time.
func Copy(doc *etree.Document) *etree.Document {
	var c copier
	twin := etree.NewDocument()
	twin.WriteSettings = doc.WriteSettings
	c.fill(&twin.Element, &doc.Element)
	return twin
}

type copier struct {
	elements slab[etree.Element]
	texts    slab[etree.CharData]
	tokens   slab[etree.Token]
	attrs    slab[etree.Attr]
}

func (c *copier) fill(twin, e *etree.Element) {
	twin.Space, twin.Tag = e.Space, e.Tag
	twin.Attr = c.attrs.take(len(e.Attr))
	for i, attr := range e.Attr {
		twin.Attr[i] = etree.Attr{Space: attr.Space, Key: attr.Key, Value: attr.Value}
	}
	twin.Child = c.tokens.take(len(e.Child))[:0]
	for _, token := range e.Child {
		twin.AddChild(c.copyOf(token))
	}
}

func (c *copier) copyOf(token etree.Token) etree.Token {
	switch t := token.(type) {
	case *etree.Element:
		twin := &c.elements.take(1)[0]
		c.fill(twin, t)
		return twin
	case *etree.CharData:
		if t.IsCData() {
			return etree.NewCData(t.Data)
		}
		twin := &c.texts.take(1)[0]
		twin.Data = t.Data
		return twin
	case *etree.Comment:
		return etree.NewComment(t.Data)
	case *etree.ProcInst:
		return etree.NewProcInst(t.Target, t.Inst)
	}
	return etree.NewDirective(token.(*etree.Directive).Data)
}
