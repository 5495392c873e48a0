// Package reports writes the report on groups, rights, changes and findings.
package reports
