/** The European Data Format and its relatives. */
package rwave.format.edf;
