// Package simulation_test has three administrators do at random all that a person can do, through an unreliable proxy.
// An oracle that knows nothing of merging watches the server: every value that changes there must have been meant by
// its writer in the knowledge of the value that it replaces, and every value that was meant must arrive or be given up.
//
// MCADMIN_SIMULATION=FIRST-LAST runs other seeds, of 500 operations each.
package simulation_test
