// Package tables describes each kind of document: its address, its rows and its checks.
//
// A file that is named after a kind registers it. The files whose names start with "shared" hold
// the rows that several kinds have, most of them as functions of the service, and words.go is the vocabulary.
package tables
