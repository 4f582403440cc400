/**
 * What the beats and the signal say about the wearer just now: heart rate, its variability, and events such as a pause
 * or a loose electrode. Pure: no I/O, threads or clocks; all times are on the sample clock.
 */
package rwave.hrv;
