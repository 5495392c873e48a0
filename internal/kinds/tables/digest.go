package tables

import (
	"embed"
	"hash/fnv"
)

// Every command compares the digest, and hashing the tables' text is far quicker than building them. It covers their checks too.
//
//go:embed *.go
var source embed.FS

// Digest returns a number that changes whenever a table or one of its checks does.
func Digest() uint64 {
	sum := fnv.New64a()
	files, _ := source.ReadDir(".") // what is embedded can be read
	for _, file := range files {
		text, _ := source.ReadFile(file.Name())
		_, _ = sum.Write(text) // never fails
	}
	return sum.Sum64()
}
