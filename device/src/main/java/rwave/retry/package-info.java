/** How long to wait before trying a chip or a broker again. */
package rwave.retry;
