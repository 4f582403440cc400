/** What several packages ask of the machine: whether a port is free, and how much memory a process has held. */
package rwave.host;
