/** The live page: what it shows, the small HTTP server behind it, and who may see it. */
package rwave.web;
