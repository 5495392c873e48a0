package simulation_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"

	"mcadmin/internal/practice"
	"mcadmin/model"
)

// proxy is one administrator's way to the server. It drops requests, loses replies, cuts bodies, answers 5xx before and after
// the server has acted, has spells of 404, compresses as nginx does, and lets a colleague in between a look and a write.
type proxy struct {
	*world
	admin *admin
}

const faultOneIn = 40

func (p proxy) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	p.turn.Lock()
	defer p.turn.Unlock()
	fault := p.random.IntN(faultOneIn)
	if p.calm {
		fault = faultOneIn
	}
	if !p.calm && p.spell == 0 && p.random.IntN(150) == 0 {
		p.spell = 1 + p.random.IntN(25)
	}
	if p.spell > 0 {
		p.spell--
		p.counts["404 in a spell"]++
		w.WriteHeader(http.StatusNotFound)
		return
	}
	if r.Method != http.MethodGet {
		p.noteSent(r)
	}
	if r.Method != http.MethodGet && !p.calm && !p.racing && p.random.IntN(8) == 0 {
		p.race(p.admin)
	}
	if fault < 5 {
		p.counts["fault"]++
	}
	reply := httptest.NewRecorder()
	if fault >= 2 {
		p.forward(reply, r)
	}
	switch fault {
	case 0, 2:
		panic(http.ErrAbortHandler)
	case 1, 3:
		w.WriteHeader(http.StatusBadGateway)
	case 4:
		w.Header().Set("Content-Length", strconv.Itoa(reply.Body.Len()+1))
		w.WriteHeader(reply.Code)
		_, _ = w.Write(reply.Body.Bytes()[:reply.Body.Len()/2])
	default:
		relay(w, r, reply)
	}
}

// forward passes a request on, and shows the oracle what it has changed.
func (p proxy) forward(reply *httptest.ResponseRecorder, r *http.Request) {
	p.server.ServeHTTP(reply, r)
	if ref := refOf(r); r.Method != http.MethodGet && reply.Code/100 == 2 {
		p.counts["write"]++
		p.oracle.written(p.admin, ref, p.server.Holds(ref))
	}
}

func (p proxy) noteSent(r *http.Request) {
	ref := refOf(r)
	if ref.ID == "" || ref.Kind == model.KindOther {
		return
	}
	body, _ := io.ReadAll(r.Body)
	r.Body = io.NopCloser(bytes.NewReader(body))
	doc, _ := model.Parse(body) // nil for a deletion
	sent := cellsOf(ref, doc)
	for _, c := range differing(p.oracle.server[ref], sent) {
		p.admin.sent[wish{cell: c, value: sent[c]}] = true
	}
}

func refOf(r *http.Request) model.Ref {
	ref, _ := model.ParseRef(strings.TrimPrefix(r.URL.EscapedPath(), practice.Root+"/")) // zero at a mistyped address
	return ref
}

func relay(w http.ResponseWriter, r *http.Request, reply *httptest.ResponseRecorder) {
	maps.Copy(w.Header(), reply.Header())
	w.Header().Del("Content-Length")
	body := reply.Body.Bytes()
	if r.Method == http.MethodGet && reply.Code == http.StatusOK && strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		var packed bytes.Buffer
		packer := gzip.NewWriter(&packed)
		_, _ = packer.Write(body)
		_ = packer.Close()
		body = packed.Bytes()
		w.Header().Set("Content-Encoding", "gzip")
		w.Header().Set("ETag", "W/"+w.Header().Get("ETag"))
	}
	w.WriteHeader(reply.Code)
	_, _ = w.Write(body)
}
