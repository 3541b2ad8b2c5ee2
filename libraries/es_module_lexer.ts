export * from "npm:es-module-lexer@3.0.6";
