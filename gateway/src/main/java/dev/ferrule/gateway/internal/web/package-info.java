/** The HTTP API, Prometheus metrics, and the web page. */
@NullMarked
package dev.ferrule.gateway.internal.web;

import org.jspecify.annotations.NullMarked;
