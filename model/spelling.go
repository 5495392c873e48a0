package model

import (
	"slices"
	"strings"
)

// spelling is the values that a typed word gives an item of a list without keys, by their paths in it.
type spelling map[string]string

// readSpelling refuses a word that the item has no place for, since an item without it may mean something else.
func readSpelling(list Field, word string) (spelling, error) {
	if word == "" {
		return nil, nil
	}
	spelt := list.row.described().Spelt
	if spelt == nil {
		return nil, &ValueError{Label: list.Label(), Value: word, Reason: `These items have no ID: add one with an empty ID (""), and then set its fields`}
	}
	if spelt.Separator == "" {
		var err error
		for _, path := range spelt.Paths {
			var value string
			if value, err = list.At(path).row.Parse(word); err == nil {
				return spelling{path: value}, nil
			}
		}
		return nil, err
	}
	parts := strings.Split(word, spelt.Separator)
	if len(parts) != len(spelt.Paths) {
		return nil, &ValueError{Label: list.Label(), Value: word, Reason: "Write the first and the last, joined by " + spelt.Separator}
	}
	values := spelling{}
	for i, path := range spelt.Paths {
		value, err := list.At(path).row.Parse(parts[i])
		if err != nil {
			return nil, err
		}
		values[path] = value
	}
	return values, nil
}

// addSpelt appends an item to a list without keys for each word.
func (d *Document) addSpelt(list Field, words []string) error {
	spellings := make([]spelling, len(words))
	for i, word := range words {
		var err error
		if spellings[i], err = readSpelling(list, word); err != nil {
			return err
		}
	}
	first := len(d.elements(list)) + 1
	if err := d.addItems(list, make([]string, len(words))); err != nil {
		return err
	}
	for i, values := range spellings {
		for path, value := range values {
			if err := d.Apply(Set{list.Nth(first + i).At(path), value}); err != nil {
				return err
			}
		}
	}
	return nil
}

// speltAs returns the items of a list without keys that a word stands for.
func (d *Document) speltAs(list Field, word string) []Node {
	values, err := readSpelling(list, word)
	if err != nil || values == nil {
		return nil
	}
	return slices.DeleteFunc(d.Items(list), func(item Node) bool {
		for path, value := range values {
			if !strings.EqualFold(item.Get(path).Text, value) {
				return true
			}
		}
		return false
	})
}
