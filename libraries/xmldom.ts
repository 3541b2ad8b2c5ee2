export * from "npm:@xmldom/xmldom@0.9.12";
