/** A given name with its other spellings, then its short forms, all folded. */
const FAMILIES = `abigail: abby abbie gail; abraham: abe bram; albert alberto: al bert bertie; alejandro: alex ale;
  alexander aleksandr alexandre: alex alec xander sandy sasha lex; alexandra: alex alexa lexi sandra sandy sasha;
  alfred: al alf alfie fred; alison allison: ali allie ally; amanda: mandy; amelia: amy millie mia;
  anastasia: nastya stacy ana; andrea: andi andie; andrew: andy drew; angela: angie; ann anne anna: annie nan nancy anya;
  anthony antony antonio: tony toni ant; archibald: archie; arnold: arnie; arthur: art artie; ashley: ash;
  barbara: barb barbie babs; beatrice beatriz: bea trixie; benjamin: ben benny benji; bernard: bernie; beverly: bev;
  bradley: brad; bridget: bridie biddy; cameron: cam; caroline carolyn carolina: carol carrie caro; cassandra: cass cassie;
  catherine katherine kathryn katharine: cathy kathy kate katie cate kat kit kitty kay; charles: charlie chuck chas chaz;
  charlotte: charlie lottie; christina christine kristina: chris chrissy tina kris; christian: chris;
  christopher: chris kit topher; clifford: cliff; concepcion: concha; constance: connie; cynthia: cindy;
  daniel: dan danny dani; danielle daniela: dani; david: dave davy davey; deborah debra: deb debbie; dennis: denny;
  dmitri dmitry: dima mitya; dolores: lola; dominic: dom; donald: don donnie; dorothy: dot dottie dolly; douglas: doug;
  edmund: ed eddie ned; eduardo: edu lalo; edward: ed eddie eddy ted teddy ned; ekaterina: katya;
  eleanor: ellie nell nora; elizabeth elisabeth: liz lizzie lizzy beth betty betsy bess eliza libby lisa;
  emily: em emmy; enrique: quique kike; eugene: gene; evelyn: evie eve; florence: flo; frances: fran frankie;
  francis: frank fran; francisco: paco pancho fran; franklin: frank; frederick: fred freddie freddy fritz;
  gabriel: gabe; gabrielle gabriela: gabby gabi; geoffrey jeffrey: geoff jeff; georgina georgia: georgie gina;
  gerald gerard: gerry jerry; gertrude: trudy; gillian: gill jill; giovanni: gianni; giuseppe: beppe peppe;
  gregory: greg; guadalupe: lupe; guillermo: memo; gwendolyn: gwen; harold: harry hal; harriet: hattie;
  helen: nell nellie; henry: harry hank hal; herbert: herb; howard: howie; ignacio: nacho; isaac: ike;
  isabel isabella isabelle: bella izzy isa; ivan: vanya; jacob: jake; jacqueline: jackie; james: jim jimmy jamie;
  janet: jan; jennifer: jen jenn jenny; jeremy jerome: jerry; jessica: jess jessie; jesus: chuy; joanna joanne: jo;
  johannes: hans; john: jack johnny jon; jonathan: jon jonny; jose: pepe; joseph: joe joey; josephine: jo josie;
  joshua: josh; judith: judy; julia juliet: julie jules; kathleen: kathy kate katie; kenneth: ken kenny;
  kimberly: kim; lawrence laurence: larry laurie; leonard leonardo: len lenny leo; lillian: lily;
  louis lewis: lou louie; louise: lou; lucas: luke; madeleine madeline madison: maddie maddy; manuel: manolo manny manu;
  margaret: maggie meg peg peggy marge margie greta daisy; maria: masha; martin: marty; mary: molly polly mae;
  matilda: tilly; matthew: matt matty; maximilian maxwell: max; megan: meg; melanie melissa: mel;
  michael: mike mikey mick mickey; michelle: shelly; mikhail: misha; mitchell: mitch;
  mohammed muhammad mohamed mohammad: mo; natalie natalia: nat natasha; nathan nathaniel: nate nat;
  nicholas nicolas: nick nicky nico; nicole nicola: nikki nicky; nikolai: kolya; oliver: ollie; olivia: liv livvy;
  pamela: pam; patricia: pat patty patsy tricia trish; patrick: pat paddy; penelope: penny; peter: pete;
  philip phillip: phil pip; philippa: pippa; rachel: rach; rafael: rafa; rajesh: raj; randall: randy; raymond: ray;
  rebecca: becky becca; reginald: reg reggie; richard: rich richie rick ricky dick; robert: bob bobby rob robbie bert;
  roberta: bobbie; rodney: rod; ronald: ron ronnie; rosemary: rose rosie; russell: russ; samantha: sam sammy;
  samuel: sam sammy; sandra: sandy; sarah sara: sally sadie; sean shaun shawn:; sebastian: seb; sidney: sid;
  sophia sofia: sophie; stanley: stan; stephanie: steph; stephen steven: steve stevie; stuart stewart: stu;
  susan susanna suzanne: sue susie suzy; tatiana: tanya; terence: terry; theodore: theo ted teddy;
  theresa teresa: tess tessa terry; thomas: tom tommy; timothy: tim timmy; tobias: toby; valerie: val;
  veronica: ronnie; victor: vic; victoria: vicky vicki tori; vincent: vince vinny; virginia: ginny;
  vladimir: vlad volodya; walter: walt wally; wesley: wes; william: will bill billy willy willie liam;
  winifred: winnie; zachary: zach zack zac; александр: саша шура; александра: саша; алексей: леша алеша;
  анастасия: настя; анна: аня; владимир: володя вова; дмитрий: дима; евгений: женя; екатерина: катя; елена: лена;
  иван: ваня; мария: маша; михаил: миша; наталья: наташа; николай: коля; ольга: оля; сергей: сережа; татьяна: таня`

/** Short forms that parents also give as the whole name, so that a John's son may well be Jack. */
const NAMES_OF_THEIR_OWN = new Set(
  `alexa amy ana anya archie bella carol daisy eliza ellie eve evie frank gail gina greta hans harry jack jamie jan jill
  julie kay leo liam lily lisa lola luke mae max mia millie molly nancy natasha nora polly rose sadie sally sandra sasha
  sophie stacy tanya tessa theo tina toby`.split(/\s+/)
)

const OTHER_NAMES = new Map<string, Set<string>>()
const SHORT_FORMS = new Map<string, Array<string>>()
for (const family of FAMILIES.replaceAll("й", "и").split(";")) {
  const [given = [], short = []] = family.split(":").map((list): Array<string> => list.match(/\p{L}+/gu) ?? [])
  const names = [...given, ...short]
  for (const name of given) SHORT_FORMS.set(name, short)
  for (const name of names) OTHER_NAMES.set(name, new Set([...(OTHER_NAMES.get(name) ?? []), ...names]))
}
for (const [name, others] of OTHER_NAMES) others.delete(name)

const NONE: ReadonlySet<string> = new Set()

/** What else someone with this folded given name may be called: "bob" gives "robert" and "rob". */
export const nicknamesOf = (name: string): ReadonlySet<string> => OTHER_NAMES.get(name) ?? NONE

/** Whether `short` is hardly ever anything but a way to say `name`, as Bob is for Robert. */
export const isOnlyShortFor = (short: string, name: string): boolean =>
  !NAMES_OF_THEIR_OWN.has(short) && (SHORT_FORMS.get(name)?.includes(short) ?? false)
