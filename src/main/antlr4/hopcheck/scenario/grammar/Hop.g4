// The scenario language. docs/language.md is its manual.
// Keywords are read in any letter case and are not reserved: see rule `word`.
grammar Hop;

options { caseInsensitive = true; }

scenario : statement? (END statement?)* EOF ;

statement
    : TITLE value                                                         # title
    | LET word '=' value                                                  # let
    | SEED value                                                          # seed
    | NETWORK '{' chain? (END chain?)* '}'                                # writtenNetwork
    | NETWORK FROM value (columns? DIRECTED? | WITH RANGE value (ACTIVITY value)?)
          defaults?                                                       # fileNetwork
    | EVERY (NETWORK | CONNECTED NETWORK OF (UP TO)? value NODES) defaults? # everyNetwork
    | NETWORK word OF size NODES placement? defaults?                     # generatedNetwork
    | MOVE AT slowest=value (TO fastest=value)? (PAUSING pause=value)?
          FOR length=value                                                # move
    | SWITCH values EVERY value FOR value                                 # switching
    | PROTOCOL (FROM file=value | name=value) fields?                     # protocol
    | ADVERSARY (AT ANY NODE | drawn=value RANDOM (NODE | NODES) | values)
          ('{' trait? (END trait?)* '}')?                                 # adversary
    | (AT value)? (discovery repeats? | linkChange)                       # event
    | (AT start=value)? SEND (from=value '->' to=value
          | drawn=value RANDOM (FLOW | FLOWS)) attribute*                 # data
    | STEPS '{' step? (END step?)* '}'                                    # steps
    | PROPERTY word '{' END* expression END* '}'                          # property
    | EXPECT expectation                                                  # expect
    ;

chain      : value (arrow value)* attribute* ;
arrow      : '--' | '->' ;
attribute  : word value ;
defaults   : '{' (spread | END)* '}' ;
spread     : word (FROM origin=word | value (TO value | (OR value)+)?) ;
size       : value (BY value)? ;
columns    : ENDS value ',' value ;
placement  : IN size WITH RANGE value ;

discovery  : DISCOVER value '->' value ;
repeats    : EVERY value FOR value ;
linkChange : LINK value arrow value (UP | DOWN) ;

// A protocol's settings, or the edits to a packet.
fields : '{' field? (END field?)* '}' ;
field  : word ((value | computed) (','? (value | computed))*)? ;

computed : '(' expression ')' ;

// Conditions, computed edits and properties. An earlier line binds more tightly.
expression
    : '(' expression ')'                                                  # bracketed
    | expression op=('*' | '/' | '%') expression                          # binary
    | expression op=('+' | '-') expression                                # binary
    | expression op=('=' | '!=' | '<' | '<=' | '>' | '>=' | CONTAINS)
          expression                                                      # binary
    | NOT expression                                                      # negation
    | expression op=AND expression                                        # binary
    | expression op=OR expression                                         # binary
    | value                                                               # atom
    ;

trait
    : CAN word (',' word)*                                                # powers
    | IDENTITIES values                                                   # identities
    | ON (EVERY | OVERHEARD | OWN)? word (FROM from=value)?
          (AFTER after=value)? (UNTIL until=value)?
          (WHERE expression)? actions                                     # onPacket
    | AT value actions                                                    # atTime
    | WORD value                                                          # limit
    ;

actions : '{' action? (END action?)* '}' ;

action
    : verb=RELAY (AS name=value)? (TO values)? times? fields?
    | verb=(FORGE | REPLAY) kind=word (AS name=value)? (TO values)? times? fields?
    | verb=REPEAT (TO values)?
    | verb=TUNNEL TO values fields?
    | verb=KEEP AS kept=word
    | verb=DELAY amount=value
    | verb=DROP amount=value? (PRETEND pretence=value | SEND substitute=word)?
    ;

times : value TIMES ;

step
    : linkChange                                                          # linkStep
    | value DISCOVERS value                                               # discoverStep
    | value (RECEIVES | LOSES) word FROM value                            # deliveryStep
    | value WAKES                                                         # wakeStep
    | AT value                                                            # tickStep
    | value SENDS word (AS value)? (TO values)? fields?                   # sendStep
    | value? WORD fields?                                                 # actionStep
    ;

expectation
    : word (HOLDS | VIOLATED)                                             # verdict
    | NO ROUTE (value ('--' value)+)?                                     # noRoute
    | ROUTE value ('--' value)+                                           # route
    | value REJECTS word BY word                                          # rejection
    | word comparison=('<' | '<=' | '=' | '>=' | '>') value               # figure
    ;

values : value (',' value)* ;
value  : word | STRING | VARIABLE ;

word
    : WORD | ACTIVITY | ADVERSARY | AFTER | AND | ANY | AS | AT | BY | CAN | CONNECTED | CONTAINS
    | DELAY | DIRECTED | DISCOVER | DISCOVERS | DOWN | DROP | ENDS | EVERY | EXPECT | FLOW | FLOWS
    | FOR | FORGE | FROM | HOLDS | IDENTITIES | IN | KEEP | LET | LINK | LOSES | MOVE | NETWORK | NO
    | NODE | NODES | NOT | OF | ON | OR | OVERHEARD | OWN | PAUSING | PRETEND | PROPERTY
    | PROTOCOL | RANDOM | RANGE | RECEIVES | REJECTS | RELAY | REPEAT | REPLAY | ROUTE | SEED
    | SEND | SENDS | STEPS | SWITCH | TIMES | TITLE | TO | TUNNEL | UNTIL | UP | VIOLATED | WAKES
    | WHERE | WITH
    ;

ACTIVITY : 'activity' ;       ADVERSARY : 'adversary' ;     AFTER : 'after' ;
AND : 'and' ;                 ANY : 'any' ;                 AS : 'as' ;
AT : 'at' ;                   BY : 'by' ;                   CAN : 'can' ;
CONNECTED : 'connected' ;     CONTAINS : 'contains' ;       DELAY : 'delay' ;
DIRECTED : 'directed' ;       DISCOVER : 'discover' ;       DISCOVERS : 'discovers' ;
DOWN : 'down' ;               DROP : 'drop' ;               ENDS : 'ends' ;
EVERY : 'every' ;             EXPECT : 'expect' ;           FLOW : 'flow' ;
FLOWS : 'flows' ;             FOR : 'for' ;                 FORGE : 'forge' ;
FROM : 'from' ;               HOLDS : 'holds' ;             IDENTITIES : 'identities' ;
IN : 'in' ;                   KEEP : 'keep' ;               LET : 'let' ;
LINK : 'link' ;               LOSES : 'loses' ;             MOVE : 'move' ;
NETWORK : 'network' ;         NO : 'no' ;                   NODE : 'node' ;
NODES : 'nodes' ;             NOT : 'not' ;                 OF : 'of' ;
ON : 'on' ;                   OR : 'or' ;                   OVERHEARD : 'overheard' ;
OWN : 'own' ;                 PAUSING : 'pausing' ;         PRETEND : 'pretend' ;
PROPERTY : 'property' ;       PROTOCOL : 'protocol' ;       RANDOM : 'random' ;
RANGE : 'range' ;             RECEIVES : 'receives' ;       REJECTS : 'rejects' ;
RELAY : 'relay' ;             REPEAT : 'repeat' ;           REPLAY : 'replay' ;
ROUTE : 'route' ;             SEED : 'seed' ;               SEND : 'send' ;
SENDS : 'sends' ;             STEPS : 'steps' ;             SWITCH : 'switch' ;
TIMES : 'times' ;             TITLE : 'title' ;             TO : 'to' ;
TUNNEL : 'tunnel' ;           UNTIL : 'until' ;             UP : 'up' ;
VIOLATED : 'violated' ;       WAKES : 'wakes' ;             WHERE : 'where' ;
WITH : 'with' ;

// Names, numbers and quantities are all words: the statement says how to read one.
WORD     : '-'? '.'? NAME '%'? ;
VARIABLE : '$' NAME ;
STRING   : '"' (~["\\\n] | '\\' ~'\n')* '"' | [\u201C\u201E] ~[\u201C\u201D\n]* [\u201C\u201D] ;

OPEN    : '{' ;
CLOSE   : '}' ;
END     : [\n;] ;
COMMENT : '#' ~'\n'* -> skip ;
SPACE   : [\t\f\p{Zs}]+ -> skip ;
STRAY   : . ;

fragment NAME : LETTER ([-+/]? LETTER | [.:])* ;
fragment LETTER options { caseInsensitive = false; } : [\p{L}\p{M}\p{N}_] ;
