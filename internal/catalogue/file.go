package catalogue

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"time"

	"mcadmin/internal/xmlscan"
)

const (
	namespace = "urn:mcadmin:team-catalogue"
	rootName  = "team-catalogue"
	format    = "1"
)

// MaxFileSize is the size in bytes above which a file is refused.
const MaxFileSize = 256 << 20

// Reasons why a file is refused.
var (
	ErrForeign = errors.New("this is not a team's catalogue; `team export` writes one")
	ErrNewer   = errors.New("a newer version of mcadmin wrote this catalogue; upgrade to import it")
	ErrDamaged = errors.New("the catalogue is damaged or was edited by hand; ask for a new export")
	ErrTooBig  = fmt.Errorf("the file is larger than the limit of %d MiB", MaxFileSize>>20)
)

var readers = map[element]func(*xml.Decoder, *xml.StartElement) (fact, error){
	roleElement:     readFact[roleFact],
	termElement:     readFact[termFact],
	editionElement:  readFact[edition],
	holderElement:   readFact[Holding],
	placeElement:    readFact[placeFact],
	signOffElement:  readFact[SignOff],
	requestElement:  readFact[Request],
	answerElement:   readFact[Answer],
	idChangeElement: readFact[idChange],
}

func readFact[F fact](decoder *xml.Decoder, start *xml.StartElement) (fact, error) {
	var f F
	if err := decoder.DecodeElement(&f, start); err != nil {
		return nil, err
	}
	return f, f.check()
}

// body returns the entries in the one spelling and order that the checksum covers.
func (p *Part) body() []byte {
	var out bytes.Buffer
	encoder := xml.NewEncoder(&out)
	encoder.Indent("  ", "  ")
	for _, k := range slices.SortedFunc(maps.Keys(p.entries), key.compare) {
		e := p.entries[k]
		start := xml.StartElement{Name: xml.Name{Local: string(k.element)}}
		start.Attr = []xml.Attr{attribute("written", e.time.Format(time.RFC3339Nano)), attribute("writer", e.author)}
		if e.removed {
			start.Attr = append(start.Attr, attribute("removed", "true"))
		}
		_ = encoder.EncodeElement(e.fact, start) // plain values, into memory
	}
	return out.Bytes()
}

func attribute(name, value string) xml.Attr {
	return xml.Attr{Name: xml.Name{Local: name}, Value: value}
}

func attributeOf(start xml.StartElement, name string) string {
	for _, a := range start.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func checksum(body []byte) string {
	sum := sha256.Sum256(body)
	return hex.EncodeToString(sum[:])
}

func document(attributeName, value string, body []byte) []byte {
	head := fmt.Appendf(nil, "%s<%s xmlns=%q format=%q %s=%q>\n", xml.Header, rootName, namespace, format, attributeName, value)
	return slices.Concat(head, body, []byte("\n</"+rootName+">\n"))
}

// Bytes returns the part as a store keeps it.
func (p *Part) Bytes() []byte { return document("imports", strconv.Itoa(p.imports), p.body()) }

// ParsePart reads what [Part.Bytes] wrote.
func ParsePart(data []byte) (*Part, error) {
	part, root, err := parse(data)
	if err == nil {
		part.imports, err = strconv.Atoi(attributeOf(root, "imports"))
	}
	return part, err
}

// Export returns the whole catalogue as one file. The same facts always give the same bytes.
func (c *Catalogue) Export() []byte {
	whole := &Part{entries: map[key]entry{}}
	names := []PartName{rolesPart, placesPart, requestsPart, idsPart}
	for _, name := range slices.Concat(names, holderParts.allShards(), signOffParts.allShards()) {
		maps.Copy(whole.entries, c.part(name).entries)
	}
	body := whole.body()
	return document("checksum", checksum(body), body)
}

// File is a colleague's catalogue that has been read and found whole.
type File struct{ whole *Part }

// Parse reads what Export wrote, also after its encoding, line ends or indentation have been changed.
func Parse(data []byte) (File, error) {
	if len(data) > MaxFileSize {
		return File{}, ErrTooBig
	}
	if len(data) <= xmlscan.MaxSize {
		converted, err := xmlscan.ToUTF8(data)
		if err != nil {
			return File{}, fmt.Errorf("%w: %w", err, ErrForeign)
		}
		data = converted
	}
	whole, root, err := parse(bytes.TrimPrefix(data, []byte(xmlscan.BOM)))
	if err != nil {
		return File{}, err
	}
	if attributeOf(root, "checksum") != checksum(whole.body()) {
		return File{}, fmt.Errorf("its content does not match its checksum: %w", ErrDamaged)
	}
	return File{whole}, nil
}

func parse(data []byte) (*Part, xml.StartElement, error) {
	decoder := xml.NewDecoder(bytes.NewReader(data))
	root, found, err := nextElement(decoder)
	if err != nil || !found || root.Name != (xml.Name{Space: namespace, Local: rootName}) {
		return nil, root, ErrForeign
	}
	if number, _ := strconv.Atoi(attributeOf(root, "format")); number > 1 {
		return nil, root, ErrNewer
	}
	part := &Part{entries: map[key]entry{}}
	if err := part.readEntries(decoder); err != nil {
		line, _ := decoder.InputPos()
		if syntax := (*xml.SyntaxError)(nil); errors.As(err, &syntax) {
			err = errors.New(syntax.Msg)
		}
		return nil, root, fmt.Errorf("line %d: %w: %w", line, err, ErrDamaged)
	}
	return part, root, nil
}

// nextElement finds none where the enclosing element ends first.
func nextElement(decoder *xml.Decoder) (start xml.StartElement, found bool, err error) {
	for {
		token, err := decoder.Token()
		if err != nil {
			return start, false, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			return token, true, nil
		case xml.EndElement:
			return start, false, nil
		}
	}
}

func (p *Part) readEntries(decoder *xml.Decoder) error {
	for {
		start, found, err := nextElement(decoder)
		if err != nil {
			return err
		}
		if !found {
			break
		}
		e, err := readEntry(decoder, start)
		if err != nil {
			return err
		}
		if _, twice := p.entries[e.fact.key()]; twice {
			return fmt.Errorf("this <%s> is there twice", start.Name.Local)
		}
		p.entries[e.fact.key()] = e
	}
	if _, _, err := nextElement(decoder); !errors.Is(err, io.EOF) {
		return errors.New("something follows the catalogue's end")
	}
	return nil
}

func readEntry(decoder *xml.Decoder, start xml.StartElement) (e entry, err error) {
	read := readers[element(start.Name.Local)]
	if read == nil {
		return e, fmt.Errorf("<%s> is no part of a catalogue", start.Name.Local)
	}
	if e.time, err = time.Parse(time.RFC3339Nano, attributeOf(start, "written")); err != nil || !isPlausible(e.time) {
		return e, fmt.Errorf("<%s> has no proper time", start.Name.Local)
	}
	e.time = e.time.UTC()
	e.author = attributeOf(start, "writer")
	e.removed = attributeOf(start, "removed") == "true"
	e.fact, err = read(decoder, &start)
	return e, err
}

// isPlausible refuses a time so late that no later stamp could be written, or so early that an absent entry would outlast it.
func isPlausible(t time.Time) bool { return t.Year() > 1 && t.Year() < 9000 }
