// Package sheets imports and exports users and rosters as spreadsheets.
package sheets
