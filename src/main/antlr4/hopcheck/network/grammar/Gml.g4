// The Graph Modelling Language: nested lists of keys and values.
grammar Gml;

file  : entry* EOF ;
entry : key=ATOM (value=(ATOM | STRING) | OPEN entry* CLOSE) ;

OPEN    : '[' ;
CLOSE   : ']' ;
STRING  : '"' ~'"'* '"' ;
COMMENT : '#' ~'\n'* -> skip ;
SPACE   : [\p{White_Space}]+ -> skip ;
ATOM    : ~[\p{White_Space}[\]"#]+ ;
STRAY   : . ;
