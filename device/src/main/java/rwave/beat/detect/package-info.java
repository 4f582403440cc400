/**
 * The detectors: permissive Pan-Tompkins candidates judged by a validator, which is the default, and the classic
 * Pan-Tompkins algorithm. Both work on the conditioned signal, one sample at a time.
 */
package rwave.beat.detect;
