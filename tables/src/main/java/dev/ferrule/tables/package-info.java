/**
 * Reads CSV and XLSX as people save them ({@link dev.ferrule.tables.Table}), and tag lists ({@link
 * dev.ferrule.tables.TagList}). This module serves Ferrule's drivers and is no stable API.
 */
@NullMarked
package dev.ferrule.tables;

import org.jspecify.annotations.NullMarked;
