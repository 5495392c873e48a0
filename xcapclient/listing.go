package xcapclient

import (
	"context"
	"encoding/xml"
	"fmt"
	"net/url"
	"path"
	"strings"
)

// Capabilities returns the application IDs that the server supports. Many servers do not say.
func (c *Client) Capabilities(ctx context.Context) ([]string, error) {
	var caps struct {
		XMLName xml.Name `xml:"xcap-caps"`
		AUIDs   []string `xml:"auids>auid"`
	}
	doc, err := c.Get(ctx, "xcap-caps/global/index", "")
	if err == nil {
		err = xml.Unmarshal(doc.Body, &caps)
	}
	return caps.AUIDs, err
}

// Listed is one document of a directory.
type Listed struct {
	Selector string
	ETag     string
}

// Directory lists a user's documents, where the server offers that. Only the path of an
// entry is used, and only if it lies under the root, so no entry leads to another host.
func (c *Client) Directory(ctx context.Context, xui string) ([]Listed, error) {
	var directory struct {
		XMLName xml.Name `xml:"xcap-directory"`
		Entries []struct {
			URI  string `xml:"uri,attr"`
			ETag string `xml:"etag,attr"`
		} `xml:"folder>entry"`
	}
	doc, err := c.Get(ctx, "org.openmobilealliance.xcap-directory/users/"+url.PathEscape(xui)+"/directory.xml", "")
	if err != nil {
		return nil, err
	}
	if err := xml.Unmarshal(doc.Body, &directory); err != nil {
		return nil, fmt.Errorf("the directory cannot be read: %w", err)
	}
	var listed []Listed
	for _, entry := range directory.Entries {
		u, err := url.Parse(c.URL(""))
		if err == nil {
			u, err = u.Parse(entry.URI)
		}
		if err != nil || path.Clean(u.Path) != u.Path {
			continue
		}
		if selector, ok := strings.CutPrefix(u.EscapedPath(), c.root.EscapedPath()+"/"); ok {
			if entry.ETag != "" && !strings.HasSuffix(entry.ETag, `"`) {
				entry.ETag = `"` + entry.ETag + `"`
			}
			listed = append(listed, Listed{selector, entry.ETag})
		}
	}
	return listed, nil
}
