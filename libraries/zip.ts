export * from "npm:@zip.js/zip.js@2.25.1";
