/** Languages of which Mob knows the commonest headings. */
import type { Language } from "./language.ts"

const italian: Language = {
  headings: {
    middle_name: "Secondo nome",
    last_name: "Cognome",
    nickname: "Soprannome",
    company: "Azienda, Società",
    birthday: "Compleanno, Data di nascita",
    fullName: "Nome completo, Nome visualizzato, Nome e cognome",
    name: "Nome",
    setting: "Priorità, Privato, Riservatezza"
  },
  words: {
    home: "abitazione, ab",
    work: "ufficio, uff, lavoro",
    email: "posta elettronica",
    mobile: "cellulare",
    address: "indirizzo",
    city: "città",
    postalcode: "CAP",
    country: "paese",
    filler: "di"
  },
  defaults: "Non specificato"
}

const portuguese: Language = {
  headings: {
    first_name: "Primeiro nome, Nome próprio",
    last_name: "Sobrenome, Apelido de família",
    birthday: "Data de nascimento",
    note: "Anotações, Observações",
    setting: "Prioridade, Sensibilidade"
  },
  words: {
    home: "residencial",
    work: "comercial, trabalho",
    phone: "telefone",
    mobile: "telemóvel",
    address: "endereço, morada",
    city: "cidade",
    postalcode: "CEP"
  },
  defaults: "Não especificado"
}

const dutch: Language = {
  headings: {
    first_name: "Voornaam",
    last_name: "Achternaam",
    company: "Bedrijf",
    job_title: "Functie",
    birthday: "Verjaardag, Geboortedatum",
    name: "Naam",
    note: "Notities",
    setting: "Prioriteit, Gevoeligheid"
  },
  words: {
    home: "thuis",
    work: "werk, op werk",
    phone: "telefoon",
    mobile: "mobiel, mobiele",
    address: "adres",
    street: "straat",
    city: "plaats, woonplaats"
  },
  defaults: "Normaal, Onwaar"
}

const nordic: Language = {
  headings: { first_name: "Förnamn, Fornavn", last_name: "Efternamn, Efternavn, Etternavn", name: "Namn, Navn" },
  words: { email: "e-post", address: "adress" },
  defaults: "Falskt"
}

const polish: Language = {
  headings: { last_name: "Nazwisko", birthday: "Urodziny, Data urodzenia", fullName: "Imię i nazwisko", name: "Imię" },
  words: { mobile: "komórkowy, komórka", street: "ulica", city: "miasto", postalcode: "kod pocztowy", number: "numer" },
  defaults: "Normalny, Fałsz"
}

const chinese: Language = {
  headings: { company: "公司, 单位", job_title: "职务, 職稱", birthday: "生日", fullName: "姓名", note: "备注, 備註" },
  words: {
    email: "邮箱, 电子邮件, 电子邮箱, 電子郵件",
    phone: "电话",
    mobile: "手机, 手機, 移动电话, 行動電話",
    address: "地址",
    number: "号, 号码, 號碼"
  },
  defaults: "普通"
}

const korean: Language = {
  headings: { last_name: "성", company: "회사", birthday: "생일", fullName: "성명", name: "이름", note: "메모" },
  words: { email: "이메일, 전자 메일", phone: "전화", mobile: "휴대폰, 휴대 전화", address: "주소", number: "번호" },
  defaults: "보통"
}

export const others = [italian, portuguese, dutch, nordic, polish, chinese, korean]
