/**
 * What a beat is, and the terms on which a detector hands its candidates on. Finding candidates is in
 * {@code detect}, mending the series in {@code repair}, and {@code pipeline} joins the two. Pure: no I/O, threads or
 * clocks.
 */
package rwave.beat;
