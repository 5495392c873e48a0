// Package files reads documents from files, folders and zip archives, and writes them out again.
package files

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// The most that one archive may hold. A fleet of 100,000 needs about a quarter of each.
const (
	MaxZipEntries = 500_000
	MaxZipSize    = 4 << 30
)

// source is one file to read, on disk or in an archive.
type source struct {
	name string
	size int64
	open func() (io.ReadCloser, error)
}

func failing(name string, err error) source {
	return source{name: name, open: func() (io.ReadCloser, error) { return nil, err }}
}

func onDisk(path string, info fs.FileInfo) source {
	flags := os.O_RDONLY
	if info.Mode().IsRegular() {
		flags |= syscall.O_NONBLOCK // means nothing to such a file, and saves Go four system calls
	}
	return source{path, info.Size(), func() (io.ReadCloser, error) { return os.OpenFile(path, flags, 0) }}
}

// isDocument passes over what file managers and editors leave beside documents.
func isDocument(name string) bool {
	name = filepath.ToSlash(name)
	return strings.EqualFold(filepath.Ext(name), ".xml") && !strings.HasPrefix(filepath.Base(name), ".") && !strings.Contains(name, "__MACOSX/")
}

// find lists the files at some paths. A path that does not exist is an error; any other fault belongs to its file.
func find(paths []string) (sources []source, closeAll func(), err error) {
	var archives []io.Closer
	closeAll = func() {
		for _, archive := range archives {
			_ = archive.Close() // only read from
		}
	}
	for _, path := range paths {
		info, err := os.Stat(path)
		count := len(sources)
		switch {
		case err != nil:
			return nil, closeAll, err
		case info.IsDir():
			_ = filepath.WalkDir(path+string(filepath.Separator), func(name string, entry fs.DirEntry, err error) error { // the function returns no error
				if err != nil {
					sources = append(sources, failing(name, err))
				} else if info, err := os.Stat(name); isDocument(name) && err == nil && info.Mode().IsRegular() {
					sources = append(sources, onDisk(name, info))
				}
				return nil
			})
		case strings.EqualFold(filepath.Ext(path), ".zip"):
			archive, err := zip.OpenReader(path)
			if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // names are never used as paths
				sources = append(sources, failing(path, err))
				continue
			}
			archives, sources = append(archives, archive), append(sources, entries(path, archive.File)...)
		case !isDocument(path) && isDatabase(path):
			sources = append(sources, failing(path, errors.New("this is a workspace, a backup or another database, and no document")))
		default:
			sources = append(sources, onDisk(path, info))
		}
		if len(sources) == count {
			sources = append(sources, failing(path, errors.New("there are no .xml files in it")))
		}
	}
	return sources, closeAll, nil
}

func entries(path string, files []*zip.File) (sources []source) {
	var total uint64
	for _, file := range files {
		if isDocument(file.Name) {
			// The reader refuses an entry that is longer than it says.
			size := min(file.UncompressedSize64, MaxZipSize+1)
			total, sources = total+size, append(sources, source{path + ":" + strings.ToValidUTF8(file.Name, "?"), int64(size), file.Open})
		}
	}
	if len(files) > MaxZipEntries || total > MaxZipSize {
		return []source{failing(path, fmt.Errorf("it holds more than the limit of %d files or %d GiB", MaxZipEntries, MaxZipSize>>30))}
	}
	return sources
}

func (s source) parse(release model.Release) (*model.Document, error) {
	if s.size > model.MaxDocumentSize {
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", model.MaxDocumentSize>>20)
	}
	file, err := s.open()
	if err != nil {
		return nil, err
	}
	data := bytes.NewBuffer(make([]byte, 0, s.size+bytes.MinRead))
	_, err = data.ReadFrom(io.LimitReader(file, model.MaxDocumentSize+1))
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	doc, err := model.Parse(data.Bytes())
	if err != nil && !isDocument(s.name) && !startsLikeXML(data.Bytes()) {
		return nil, errors.New("this is no XML document")
	}
	if err != nil {
		return nil, err
	}
	doc.SetRelease(release)
	return doc, nil
}

// startsLikeXML allows for white space, a byte order mark and UTF-16.
func startsLikeXML(data []byte) bool {
	for _, b := range data {
		if strings.IndexByte(" \t\r\n\x00\xef\xbb\xbf\xfe\xff", b) < 0 {
			return b == '<'
		}
	}
	return true // the parser says that it is empty
}

// batches cuts sources into runs that fit in memory together. A very large file has one to itself.
func batches(sources []source) (runs [][]source) {
	start, size := 0, int64(0)
	for i, s := range sources {
		size += s.size
		if i > start && (size > 4<<20 || i-start == 256) {
			runs, start, size = append(runs, sources[start:i]), i, s.size
		}
	}
	return append(runs, sources[start:])
}

func refusal(name string, err error) workspace.Problem {
	problem := workspace.Problem{Document: name, Severity: model.Error, Rule: "unreadable", Message: err.Error()}
	var syntax *model.SyntaxError
	var system *fs.PathError
	if errors.As(err, &syntax) {
		problem.Line, problem.Message = syntax.Line, syntax.Cause
	} else if errors.As(err, &system) {
		problem.Message = system.Err.Error()
	}
	return problem
}

// Validate checks files on all cores.
func Validate(ctx context.Context, paths []string, release model.Release) (problems []workspace.Problem, err error) {
	sources, closeAll, err := find(paths)
	defer closeAll()
	if err != nil {
		return nil, err
	}
	check := func(file source) ([]workspace.Problem, error) { return file.problems(release), nil }
	err = work.InBatches(ctx, batches(sources), check, func(_ source, found []workspace.Problem) error {
		problems = append(problems, found...)
		return nil
	})
	return problems, err
}

func (s source) problems(release model.Release) (problems []workspace.Problem) {
	doc, err := s.parse(release)
	if err != nil {
		return []workspace.Problem{refusal(s.name, err)}
	}
	for _, finding := range doc.Check(model.Ref{}) {
		problems = append(problems, workspace.ProblemOf(s.name, finding))
	}
	return problems
}
