// Package editing changes several documents as one action: memberships, bulk edits, roles, renaming and retiring.
package editing
