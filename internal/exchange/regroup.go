package exchange

import (
	"bytes"
	"regexp"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/workspace"
)

// RegroupMediaType is the media type of the request that forms a temporary group.
const RegroupMediaType = "application/vnd.3gpp.GMOP+xml"

var declaration = regexp.MustCompile(`^\x{feff}?\s*(<\?xml[^>]*\?>)?`)

// regroupRequest wraps a group document in the operation that forms it.
func regroupRequest(group []byte) []byte {
	return bytes.Join([][]byte{
		[]byte(`<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<gmop:document xmlns:gmop="urn:3gpp:ns:mcpttGMOP:1.0"><gmop:request><gmop:group-regroup-creation>`),
		declaration.ReplaceAll(group, nil),
		[]byte(`</gmop:group-regroup-creation></gmop:request></gmop:document>`),
	}, nil)
}

// refreshConstituents fetches the groups in which the server has noted that a temporary group was formed or ended.
func (r *run) refreshConstituents(temporary []workspace.Record) error {
	ids := []string{}
	for _, record := range temporary {
		doc, err := r.w.Version(r.ctx, max(record.Head, record.Base))
		if err != nil {
			return err
		}
		if doc != nil {
			ids = append(ids, doc.Keys(kinds.Field(doc.Kind(), mark.Constituents))...)
		}
	}
	if len(ids) == 0 {
		return nil
	}
	records, err := r.w.Records(r.ctx, workspace.Filter{Category: workspace.Groups, IDs: ids})
	pull := r.quietly().pulling(r.ctx)
	pull.each(records, pull.pull) // one that fails here is caught up by the next refresh
	return err
}
