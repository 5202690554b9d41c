// The words of Graphviz's DOT language.
lexer grammar DotLexer;

options { caseInsensitive = true; }

STRICT   : 'strict' ;
GRAPH    : 'graph' ;
DIGRAPH  : 'digraph' ;
SUBGRAPH : 'subgraph' ;
NODE     : 'node' ;
EDGE     : 'edge' ;

LINE : '--' ;    ARROW : '->' ;     EQUALS : '=' ;    COLON : ':' ;
OPEN : '{' ;     CLOSE : '}' ;      BEGIN : '[' ;     END : ']' ;
COMMA : ',' ;    SEMICOLON : ';' ;  PLUS : '+' ;

NAME    : LETTER (LETTER | [0-9])* | '-'? ('.' [0-9]+ | [0-9]+ ('.' [0-9]*)?) ;
// Graphviz would split 10Mbps or 10.0.0.1 into several names, which nobody means.
RUN_ON  : '-'? [0-9.] (LETTER | [0-9.])* ;
STRING  : '"' (~["\\] | '\\' .)* '"' ;
HTML    : '<' (~[<>] | '<' ~[<>]* '>')* '>' ;
COMMENT : (('//' | '#') ~'\n'* | '/*' .*? '*/') -> skip ;
SPACE   : [ \t\n\f]+ -> skip ;
STRAY   : . ;

fragment LETTER options { caseInsensitive = false; } : [a-zA-Z_\u0080-\u{10FFFF}] ;
