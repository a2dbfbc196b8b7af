/**
 * Reads CSV and XLSX as people save them ({@link dev.ferrule.tables.internal.Table}), and tag lists
 * ({@link dev.ferrule.tables.internal.TagList}). This module serves Ferrule's drivers and is no
 * stable API.
 */
@NullMarked
package dev.ferrule.tables.internal;

import org.jspecify.annotations.NullMarked;
