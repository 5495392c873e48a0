// Package sheets imports and exports users and rosters as spreadsheets.
//
// An import has two steps. [Understand] finds the tabs, headings and columns of a file and changes nothing, so a dialog
// can show the result and call it again. [Import] then applies that layout, wholly or not at all.
//
// Each exported row carries a stamp of what it held (see stamp.go). Of a stamped row only the edited cells apply;
// of any other, every filled cell does.
package sheets
