package pick

import (
	"fmt"
	"strings"
)

// Settle takes in what has been typed but not entered yet. It fails if some of that names nobody.
func (p *Several) Settle() error {
	if strings.TrimSpace(p.one.Entry.Text) != "" {
		p.addText(p.one.Entry.Text)
	}
	if left := strings.TrimSpace(p.one.Entry.Text); left != "" {
		return fmt.Errorf("%q is no whole name or ID; choose from the list, or empty the box", left)
	}
	return nil
}
