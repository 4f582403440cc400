/** Scores beats against reference labels, as ANSI/AAMI EC57 does. */
package rwave.beat.score;
